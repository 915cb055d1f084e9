// RUN: check-pass inline-alias %s | FileCheck --match-full-lines %s

typedef long L;
typedef int Row[3];
typedef void (*Callback)(int);
template <class T> using Ptr = T *;
Ptr<L> keep;
Row row;
Callback call;

// KEEP: keep
// CHECK: long * keep; int row[3]; void (* call)(int);
