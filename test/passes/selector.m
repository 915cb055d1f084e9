// RUN: check-pass selector %s | FileCheck --match-full-lines %s

@interface A
- (int)add:(int)a keep:(int)b last:(char)c;
@end
@implementation A
- (int)add:(int)a keep:(int)b last:(char)c { return b + c; }
@end
int f(A *a) { return [a add:1 keep:42 last:3]; }

// KEEP: 42
// CHECK: @interface A - (int)add:(int)b ; @end @implementation A - (int)add:(int)b {char c; return b + c; } @end int f(A *a) { return [a add:42 ]; }
