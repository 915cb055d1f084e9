// RUN: check-pass token-run %s | FileCheck --match-full-lines %s

int keep = 1 + 2 * 42;

// KEEP: keep
// KEEP: 42
// CHECK: int keep = 42;
