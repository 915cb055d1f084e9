// RUN: check-pass member,declaration %s -fobjc-runtime=macosx-10.15 | FileCheck --match-full-lines %s

@protocol P
- (void)spare;
@end
@interface A {
@private
  int unused, too;
  int used;
}
@property int size;
+ (id)make;
@end
@implementation A
@synthesize size;
+ (id)make { return 0; }
- (int)keep { return used; }
@end

// KEEP: keep
// CHECK: @interface A { @private int used; } @end @implementation A - (int)keep { return used; } @end
