// RUN: check-pass merge-variables %s | FileCheck --match-full-lines %s

int a;
int b;
int f() { return a + b; }

// KEEP: return
// CHECK: int b; int f() { return b + b; }
