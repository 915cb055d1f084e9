// RUN: check-pass constructor %s | FileCheck --match-full-lines %s

void release(int *);
template <class T> struct Owner { T *p; ~Owner() { release(p); } };
struct Shared { int *p; ~Shared() { release(p); } };
int f(int *q) { Owner<int> o{q}; Shared a, b; return *q; }

// KEEP: int f
// CHECK: void release(int *); template <class T> struct Owner { T *p; }; struct Shared { int *p; ~Shared() { release(p); } }; int f(int *q) { Owner<int> o{q}; Shared a, b; release(o.p); return *q; }
