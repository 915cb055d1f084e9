// RUN: check-pass constructor %s | FileCheck --match-full-lines %s

struct Guard { Guard(double *, int); };
void f(double *p) { Guard g(p, 1); Guard{p, 2}; }

// KEEP: void f
// CHECK: void Guard(double *, int); void f(double *p) { Guard(p, 1); Guard(p, 2); }
