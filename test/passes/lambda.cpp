// RUN: check-pass lambda %s | FileCheck --match-full-lines %s

int v;
int keep = []() -> int { return v + 42; }();

// KEEP: 42
// CHECK: int v; int keep = v + 42;
