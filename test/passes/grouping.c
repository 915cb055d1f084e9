// RUN: check-pass grouping %s | FileCheck --match-full-lines %s

struct S { int m; } s;
int f(int a) { { if (a) { a = (a * 2) + (a); } } return (a + 1) * *&a + (&s)->m; }

// KEEP: return
// CHECK: struct S { int m; } s; int f(int a) { if (a) a = a * 2 + a; return (a + 1) * a + s.m; }
