// RUN: check-pass borrow-constraint,declaration %s '-std=c++20' | FileCheck --match-full-lines %s

template <class T> concept Sized = sizeof(T) > 1;
template <Sized T> void take(T);
template <class T> struct Box { void f() requires requires { take(*(Box *)0); }; };

// KEEP: Sized = sizeof
// KEEP: void f() requires
// CHECK: template <class T> concept Sized = sizeof(T) > 1; template <class T> struct Box { void f() requires Sized<Box>; };
