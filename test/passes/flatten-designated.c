// RUN: check-pass flatten-struct,repair,declaration %s | FileCheck --match-full-lines %s

struct In { int a; char keep; };
struct Out { int x; struct In in; } o = {.x = 1, .in.a = 2, .in.keep = 42};

// KEEP: keep = 42
// CHECK: char keep = 42;
