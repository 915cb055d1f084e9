// RUN: check-pass rename %s | FileCheck --match-full-lines %s

#include <array>
#include <climits>
#define TWICE(value) (value + value)
std::array<int, 4> margins;
template <class Plan> int hidden(Plan plan) { return plan.never_declared; }
[[gnu::noinline]] int size() { return TWICE(margins[INT_MAX % 4]) + margins.size(); }

// KEEP: std::array
// CHECK: #include <array> #include <climits> #define a(b) (b + b) std::array<int, 4> c; template <class d> int e(d f) { return f.g; } {{\[\[}}gnu::noinline]] int h() { return a(c[INT_MAX % 4]) + c.size(); }
