// RUN: check-pass clause %s | FileCheck --match-full-lines %s

struct A {};
struct B {};
struct keep : A, B { public: int a, b; keep() : a(1), b(42) {} };

// KEEP: 42
// CHECK: struct A {}; struct B {}; struct keep { int a, b; keep() : b(42) {} };
