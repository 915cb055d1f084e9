// RUN: check-pass specifier %s -std=c++20 | FileCheck --match-full-lines %s

template <class T> concept Any = true;
template <Any T> requires true [[nodiscard]] static constexpr int f(const T &unused) noexcept(true);
volatile long int keep __attribute__((used));

// KEEP: keep
// CHECK: template <class T> int f( T ) ; long keep ;
