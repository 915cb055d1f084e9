// RUN: check-pass member %s | FileCheck --match-full-lines %s

struct S { int a; void f(); typedef int T; T keep; };

// KEEP: keep
// CHECK: struct S { typedef int T; T keep; };
