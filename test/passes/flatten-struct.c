// RUN: check-pass flatten-struct %s | FileCheck --match-full-lines %s

struct One { long m; };
struct One o = {42};
long f(struct One *p) { return o.m + p->m; }

// KEEP: 42
// CHECK: long o = 42; long f(long *p) { return o + *p; }
