// RUN: check-pass join-declarations %s | FileCheck --match-full-lines %s

int a;
long other;
int *b;
struct S { int m; };
struct S s;

// KEEP: other
// CHECK: int a, *b; long other; struct S { int m; } s;
