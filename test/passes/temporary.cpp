// RUN: check-pass temporary %s | FileCheck --match-full-lines %s

template <class T> T make();
template <class T> using Sum = decltype(make<T>() + 1);
struct S { int m; };
S build(int, int);
int n = build(1, 2).m;

// KEEP: int n
// CHECK: template <class T> T make(); template <class T> using Sum = decltype(T() + 1); struct S { int m; }; S build(int, int); int n = S().m;
