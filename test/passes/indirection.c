// RUN: check-pass indirection %s | FileCheck --match-full-lines %s

int a[2][2] = {{1, 2}, {3, 42}};
int v;
int f() { int *p = &v; return a[1][1] + *p; }

// KEEP: 42
// CHECK: int a = 42; int v; int f() { int p = v; return a + p; }
