// RUN: check-pass branch %s -fobjc-exceptions | FileCheck --match-full-lines %s

void f(id o, int keep) {
  @autoreleasepool { @try { @synchronized(o) { for (id e in o) keep++; } } @finally { } }
}

// KEEP: keep++
// CHECK: void f(id o, int keep) { keep++; }
