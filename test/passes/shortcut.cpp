// RUN: check-pass shortcut %s | FileCheck --match-full-lines %s

template <class F> int apply(F f, int x) { return f(x); }
int keep = apply([](auto x) { return 42; }, 7);

// KEEP: 42
// CHECK: template <class F> int apply(F f, int x) { return f(x); } int keep = [](auto x) { return 42; }(0);
