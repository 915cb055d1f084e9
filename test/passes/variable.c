// RUN: check-pass variable %s | FileCheck --match-full-lines %s

int f(int a) { return a * 2 + 1; }

// KEEP: return
// CHECK: int f(int a) { return a; }
