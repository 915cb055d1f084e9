// RUN: check-pass specialization %s | FileCheck --match-full-lines %s

template <class T> struct S {};
template <class U> struct S<U *> { U keep; };
S<int *> s;

// KEEP: keep
// CHECK: template <class [[NAME:T|U]]> struct S { [[NAME]] keep; }; S<int *> s;
