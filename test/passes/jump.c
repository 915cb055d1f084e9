// RUN: check-pass jump %s | FileCheck --match-full-lines %s

void f(int a) { goto out; switch (a) { case 1: a++; } out: a = 42; }

// KEEP: 42
// CHECK: void f(int a) { ; switch (a) { a++; } a = 42; }
