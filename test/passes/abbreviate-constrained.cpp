// RUN: check-pass abbreviate %s '-std=c++20' | FileCheck --match-full-lines %s

template <class T> concept Any = true;
template <Any T> void f(T t) {}
template <class T> requires Any<int> void g(T) noexcept;
template <class T> requires Any<T> void h(T);
template <class T> requires requires { T()(0); } void i(int, T);

// KEEP: Any
// CHECK: template <class T> concept Any = true; void f(Any auto t) {} void g(auto) noexcept requires Any<int>; template <class T> requires Any<T> void h(T); void i(int, auto T) requires requires { T (0); };
