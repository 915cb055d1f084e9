// RUN: check-pass parameter %s | FileCheck --match-full-lines %s

struct F { int operator()(int kept, long) { return kept; } };
template <class T> int call() { return T()(1, 2); }
int i = call<F>();

// KEEP: (int kept
// CHECK: struct F { int operator()(int kept) { return kept; } }; template <class T> int call() { return T()(1); } int i = call<F>();
