// RUN: check-pass other-value %s | FileCheck --match-full-lines %s

int t[] = {3, 7};
int f(int i) { return t[i]; }

// KEEP: return {{(t|7)}}
// CHECK: int t[] = {3, 7}; int f(int i) { return 7; }
