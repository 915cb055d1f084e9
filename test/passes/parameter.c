// RUN: check-pass parameter %s | FileCheck --match-full-lines %s

int g(int, int);
int g(int unused, int used) { return used; }
int f() { return g(1, 42); }

// KEEP: 42
// CHECK: int g({{ ?}}); int g({{ ?}}) { return 42; } int f() { return g({{ ?}}); }
