// RUN: check-pass constraint %s '-std=c++20' | FileCheck --match-full-lines %s

template <class T> concept IsSmall = sizeof(T) < 9;
template <IsSmall T> void f(T) requires (sizeof(T) > 1);
template <class T> requires IsSmall<T> struct S {};

// KEEP: void f
// CHECK: template <class T> concept IsSmall = true; template <class T> void f(T) ; template <class T> struct S {};
