// RUN: check-pass deduced-type %s | FileCheck --match-full-lines %s

template <class T> auto first() -> T;
template <class T> auto same(T t) -> decltype(t);
auto sum() { return 1 + 2; }
template <class T> decltype(auto) one(T t) { return t + 1L; }
template <class T> auto two(T t) { return t; }
long n = sum() + one(1) + two(1) + two(2L);

// KEEP: long n
// CHECK: template <class T> T first() ; template <class T> auto same(T t) -> decltype(t); int sum() ; template <class T> long one(T t) ; template <class T> auto two(T t) { return t; } long n = sum() + one(1) + two(1) + two(2L);
