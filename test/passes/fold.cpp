// RUN: check-pass fold %s | FileCheck --match-full-lines %s

enum { N = 3 };
template <class T> int f() { return sizeof(T); }
int keep = f<short>() + (N * 2 + 1);

// KEEP: keep
// CHECK: enum { }; template <class T> int f() { return 2; } int keep = f<short>() + 7;
