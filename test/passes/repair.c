// RUN: check-pass repair %s | FileCheck --match-full-lines %s

struct S { int gone, kept; } s = {1, 2};
int g(int a) { return a; }
int v[2];
int f() { v[1] = 3; return g(1) + v[0] + s.gone + s.kept; }

// KEEP: s.kept
// CHECK: struct S { int kept; } s = { 2}; int f() { return 0 + 0 + 0 + s.kept; }
