// RUN: check-pass body %s | FileCheck --match-full-lines %s

struct S { int a; S() : a(1) {} };
int f() { return 1; }
int g() { return 42; }

// KEEP: 42
// CHECK: struct S { int a; S() ; }; int f() ; int g() { return 42; }
