// RUN: check-pass parameter %s | FileCheck --match-full-lines %s

int f(a, keep, c, d) int a, keep; char *c; long d; { return keep; }
int g(void) { return f(1, 42, 0, 4L); }

// KEEP: keep;{{.*}}return keep
// KEEP: f({{.*}}42
// CHECK: int f( keep) int keep; { return keep; } int g(void) { return f( 42); }
