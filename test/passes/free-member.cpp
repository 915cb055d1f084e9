// RUN: check-pass free-member,declaration %s | FileCheck --match-full-lines %s

struct S { static int f(); };
int S::f() { return 42; }
int keep = S::f();

// KEEP: 42
// KEEP: keep
// CHECK: static int f() { return 42; } int keep = f();
