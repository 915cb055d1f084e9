// RUN: check-pass fragment %s | FileCheck --match-full-lines %s

int a;
void f() { int b; int keep; }

// KEEP: keep
// CHECK: void f() { int keep; }
