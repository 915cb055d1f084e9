// RUN: check-pass rename %s | FileCheck --match-full-lines %s

int printf(const char *, ...);
struct point { int width; } origin;
int main() { printf("%d", origin.width); }

// KEEP: main
// CHECK: int printf(const char *, ...); struct a { int b; } c; int main() { printf("%d", c.b); }
