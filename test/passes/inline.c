// RUN: check-pass inline %s | FileCheck --match-full-lines %s

int v;
int twice(int a) { return a + a; }
void set(int *p) { int i = 1; *p = i; }
int main() { int i = twice(v) * 3; set(&v); }

// KEEP: main
// CHECK: int v; int main() { int i = (v + v) * 3; int b = 1; *(&v) = b; }
