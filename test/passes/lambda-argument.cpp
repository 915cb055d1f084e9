// RUN: check-pass lambda %s | FileCheck --match-full-lines %s

template <class F> int take(F) { return 0; }
int keep = take([] { return 1; });

// KEEP: keep = take(
// CHECK: template <class F> int take(F) { return 0; } int keep = take(0);
