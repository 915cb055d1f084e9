// RUN: check-pass local %s | FileCheck --match-full-lines %s

void f() { int unused = 1; int keep = 2; }

// KEEP: keep
// CHECK: void f() { int keep = 2; }
