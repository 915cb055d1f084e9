// RUN: check-pass pragmas %s | FileCheck --match-full-lines %s

#pragma GCC visibility push(default)
int keep;
#pragma GCC visibility pop

// KEEP: keep
// CHECK: int keep;
