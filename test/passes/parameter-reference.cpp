// RUN: check-pass parameter %s | FileCheck --match-full-lines %s

void g(const double (&)[4]);
void f(double (&a)[4]) { g(a); }

// KEEP: g(const double
// CHECK: void g(const double (&)[4]); void f() { g({}); }
