// RUN: check-pass indirection %s | FileCheck --match-full-lines %s

struct S { int a, b; } s[3][2] = {[2][1].b = 42};

// KEEP: 42
// CHECK: struct S { int a, b; } s = {.b = 42};
