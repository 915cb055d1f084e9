// GCC takes this expression to depend on T, although the alias drops T.

// RUN: check-pass other-value %s | FileCheck %s

struct Flag { static const int on = 1; };
template <class A, class> using First = A;
template <class T> int f() { return First<Flag, T>::on; }

// KEEP: return {{.*}}T
// CHECK: return sizeof(T);
