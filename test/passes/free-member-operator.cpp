// RUN: check-pass free-member %s | FileCheck --match-full-lines %s

struct S { void operator=(int x) { x = 42; } };
S s;

// KEEP: 42
// CHECK: struct S { }; void a(int x) { x = 42; } S s;
