// RUN: check-pass free-member %s | FileCheck --match-full-lines %s

@interface A
@end
@implementation A
- (int)keep:(int)a and:(long)b { return a + b; }
@end
int f(A *a) { return [a keep:1 and:2]; }

// KEEP: keep
// CHECK: @interface A @end int keep(int a, long b) { return a + b; } @implementation A @end int f(A *a) { return keep(1, 2); }
