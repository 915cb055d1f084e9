// RUN: check-pass branch %s | FileCheck --match-full-lines %s

void f(int a) { if (a) { for (a = 1; a; a++) { do a = 42; while (a); } } else a--; }

// KEEP: a = 1
// KEEP: 42
// CHECK: void f(int a) { a = 1; a = 42; }
