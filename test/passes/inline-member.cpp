// RUN: check-pass inline %s | FileCheck --match-full-lines %s

struct Holder {
  int *get() { return ptr; }
  int operator*() { return *this->ptr; }
  int *ptr;
};
struct Twice { template <class T> T operator()(T x) { return x + T(1); } };
template <class H> int f(H h, H *p) { return *h.get() + **p + Twice()(2); }
int g(Holder h) { return f(h, &h); }

// KEEP: int f(
// KEEP: int g
// CHECK: struct Holder { int *ptr; }; struct Twice { }; template <class H> int f(H h, H *p) { return *h.ptr + (*(*p).ptr) + (2 + int(1)); } int g(Holder h) { return f(h, &h); }
