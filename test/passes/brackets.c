// RUN: check-pass brackets %s | FileCheck --match-full-lines %s

int keep[3] = {(42)};

// KEEP: keep
// KEEP: 42
// CHECK: int keep = 42;
