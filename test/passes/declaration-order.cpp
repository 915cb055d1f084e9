// RUN: check-pass template-parameter %s | FileCheck --match-full-lines %s

template <class T> struct User { int f() { return T::g(); } };
struct Later { static int g(); };
int i = User<Later>().f();

// KEEP: ::g()
// CHECK: struct Later { static int g(); }; struct User { int f() { return Later::g(); } }; int i = User().f();
