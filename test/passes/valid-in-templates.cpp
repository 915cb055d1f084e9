// Rewrites that could never compile are not offered.
// RUN: pma-reduce --verify-passes --passes operand,other-value,jump,pack %s | FileCheck %s

template <class T> struct Tag {};
template <class T> constexpr bool complete(Tag<T>) { return true; }

template <class...> struct List;
template <> struct List<> {};

template <class T, bool> struct Choice {};
template <class T> struct Choice<T, true> {};
template <class T> struct Choice<T, false> {};

template <class Base> struct Derived : Base {
  Derived(int a, int b) : Base(a, b) {}
  bool check() { return complete(Tag<Base>{}); }
};

// CHECK: other-value: [[N:[0-9]+]] of [[N]] valid
