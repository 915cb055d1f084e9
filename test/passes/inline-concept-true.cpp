// RUN: check-pass inline-concept %s '-std=c++20' | FileCheck --match-full-lines %s

template <class, class> concept Any = true;
int g(int);
template <class T, Any<decltype(g(T()))>> struct S;

// KEEP: g(T())
// CHECK: int g(int); template <class T, class> requires requires { g(T()); } struct S;
