// RUN: check-pass value %s | FileCheck --match-full-lines %s

void g(const double (&)[4], int);
void f(double (&a)[4]) { g(a, 42); }

// KEEP: 42
// CHECK: void g(const double (&)[4], int); void f(double (&a)[4]) { g({}, 42); }
