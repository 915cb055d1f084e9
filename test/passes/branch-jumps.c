// RUN: check-pass branch %s | FileCheck --match-full-lines %s

void f(int a) {
  while (a) { if (a > 1) break; }
  switch (a) { case 1: case 2: a = 42; break; }
}

// KEEP: break
// KEEP: 42
// CHECK: void f(int a) { while (a) { break; } a = 42; }
