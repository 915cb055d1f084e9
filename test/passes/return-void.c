// RUN: check-pass return-void %s | FileCheck --match-full-lines %s

int v;
int g() { v++; return 1; }
void f() { g(); }

// KEEP: v++
// CHECK: int v; void g() { v++; } void f() { g(); }
