// RUN: check-pass jump %s | FileCheck --match-full-lines %s

void f(void) {
  asm goto("a %l0; b %l1" :::: gone, keep);
gone:;
keep:;
}

// KEEP: keep:
// CHECK: void f(void) { asm goto("b %l0" : : : : keep); ; keep:; }
