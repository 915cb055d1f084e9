// RUN: check-pass value %s | FileCheck --match-full-lines %s

int g(int, int);
int f(int a) { return g(a * a + 1, 42); }

// KEEP: 42
// CHECK: int g(int, int); int f(int a) { return g(0, 42); }
