// RUN: check-pass flatten-struct %s | FileCheck --match-full-lines %s

struct Holder { int *ptr; };
struct Outer { Holder inner; };
struct Counter { long n = 5; };
int f() { Outer h{0}; Counter c; return *h.inner.ptr + c.n; }

// KEEP: return *h
// KEEP-SAME: + c
// CHECK: int f() { int * h = 0; long c = 5; return *h + c; }
