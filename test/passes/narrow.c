// RUN: check-pass narrow %s | FileCheck --match-full-lines %s

struct S { long m, n; };
struct S one;
struct S both;
long f(void) { one.m = both.m; return one.m + both.n; }

// KEEP: both
// CHECK: struct S { long m, n; }; long one; struct S both; long f(void) { one = both.m; return one + both.n; }
