// RUN: check-pass propagate %s | FileCheck --match-full-lines %s

int v;
int f() { int a = v + 1; int *p = &v; int b; b = 2; return a * *p * b; }

// KEEP: int v
// KEEP: return
// CHECK: int v; int f() { return (v + 1) * v * 2; }
