// RUN: check-pass statement %s | FileCheck --match-full-lines %s

void f(int a) { a++; if (a) a--; else a = 42; while (a) { a = 0; } }

// KEEP: 42
// CHECK: void f(int a) { if (a) ; else a = 42; }
