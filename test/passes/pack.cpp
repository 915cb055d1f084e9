// RUN: check-pass pack %s | FileCheck --match-full-lines %s

template <class... Ts> struct S { void f(Ts... all); };
S<int, long> keep;

// KEEP: keep
// CHECK: template <class Ts> struct S { void f(Ts all); }; S<int> keep;
