// RUN: check-pass temporary %s | FileCheck --match-full-lines %s

template <class T> T make();
template <class T> using Sum = decltype(make<T>() + 1);
struct S { int m; };
S build(int, int);
int n = build(1, 2).m;
struct Open;
int size(Open &);
int k = size(make<Open &>()) + decltype(n + 1)();

// KEEP: int n
// CHECK: template <class T> T make(); template <class T> using Sum = decltype(T() + 1); struct S { int m; }; S build(int, int); int n = S().m; struct Open; int size(Open &); int k = size(*(Open *)0) + (n + 1);
