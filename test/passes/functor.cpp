// RUN: check-pass functor,free-member,declaration %s | FileCheck --match-full-lines %s

struct Twice { int operator()(int x) { return x + x; } };
struct Less { template <class T> bool operator()(T x) const { return x < 0; } };
constexpr Less less{};
int i = Twice()(1) + less(3);

// KEEP: x + x
// KEEP: x < 0
// KEEP: int i
// CHECK: int a(int x) { return x + x; } template <class T> bool less(T x) { return x < 0; } int i = a(1) + less(3);
