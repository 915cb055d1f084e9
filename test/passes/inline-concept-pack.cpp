// RUN: check-pass inline-concept %s '-std=c++20' | FileCheck --match-full-lines %s

template <class F, class... Args> concept Callable = requires { F()(Args()...); };
template <class F> requires Callable<F, int, long> void keep();

// KEEP: keep
// CHECK: template <class F> requires requires { F()(int(), long()); } void keep();
