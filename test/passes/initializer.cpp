// RUN: check-pass initializer %s | FileCheck --match-full-lines %s

int a[] = {1, 2};
struct S { int b : 3; };
void f(int = 1);
int keep = 42;

// KEEP: 42
// CHECK: int a[1] ; struct S { int b ; }; void f(int ); int keep = 42;
