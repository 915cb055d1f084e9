// RUN: check-pass flatten-struct %s | FileCheck --match-full-lines %s

@interface A { @public int keep; int unused; }
@end
int f(A *a) { return a->keep; }

// KEEP: return
// CHECK: int keep; @interface A { @public int unused; } @end int f(A *a) { return keep; }
