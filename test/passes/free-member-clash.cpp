// RUN: check-pass free-member %s | FileCheck --match-full-lines %s

struct S { static int f(int); int m; };
int f(int i) { return S::f(i); }

// KEEP: int m; }
// CHECK: struct S { int m; }; static int a(int); int f(int i) { return a(i); }
