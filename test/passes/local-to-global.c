// RUN: check-pass local-to-global %s | FileCheck --match-full-lines %s

int f() { int a = 0; return a; }

// KEEP: return
// CHECK: int a; int f() { return a; }
