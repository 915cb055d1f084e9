// RUN: check-pass template-parameter %s | FileCheck --match-full-lines %s

template <class T, int N> struct Box { T items[N]; };
Box<long, 3> keep;

// KEEP: long
// KEEP: keep
// CHECK: struct Box { long items[3]; }; Box keep;
