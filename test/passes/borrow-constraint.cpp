// RUN: check-pass borrow-constraint,declaration %s '-std=c++20' | FileCheck --match-full-lines %s

template <class T> concept Sized = sizeof(T) > 1;
template <Sized T> struct View { View(T); };
struct Adaptor { auto operator()(auto x) { return View(x); } };
template <class F> requires requires { F()(1L); F()(2L); } void apply(F) {}
void keep() { apply(Adaptor()); }

// KEEP: Sized = sizeof
// KEEP: requires
// KEEP: keep
// CHECK: {{.*}} template <class F> requires Sized<long> void apply(F) {} void keep() { apply(Adaptor()); }
