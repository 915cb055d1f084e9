// RUN: check-pass abbreviate %s '-std=c++20' | FileCheck --match-full-lines %s

template <class T> concept Any = true;
template <class T, class U> void f(T t, const U &u) {}
template <class T> void g(T, T);
template <class T> void h(typename T::type);

// KEEP: Any
// CHECK: template <class T> concept Any = true; void f(auto t, const auto &u) {} template <class T> void g(T, T); template <class T> void h(typename T::type);
