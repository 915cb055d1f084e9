// RUN: check-pass operand %s | FileCheck --match-full-lines %s

int f(int a) { return a ? (long)(a, 42) + 1 : -a; }

// KEEP: 42
// CHECK: int f(int a) { return 42 ; }
