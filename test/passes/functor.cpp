// RUN: check-pass free-member %s | FileCheck --match-full-lines %s

struct Twice { int operator()(int x) { return x + x; } };
int i = Twice()(1);

// KEEP: x + x
// CHECK: int a(int x) { return x + x; } int i = a(1);
