// RUN: check-pass temporary %s | FileCheck --match-full-lines %s

namespace library { template <class T> T &&move(T &); }
struct S {};
void take(S &&);
void f(S s) { take(library::move(s)); }

// KEEP: void f
// CHECK: namespace library { template <class T> T &&move(T &); } struct S {}; void take(S &&); void f(S s) { take((S &&)s); }
