// RUN: check-pass inline-concept %s '-std=c++20' | FileCheck --match-full-lines %s

template <class T> concept A = requires(T t) { t + 1; };
template <class U> concept B = A<U>;
template <B T> void f(T);
static_assert(B<int>);

// KEEP: t + 1
// CHECK: template <class T> requires requires(T t) { t + 1; } void f(T); static_assert(requires(int t) { t + 1; });
