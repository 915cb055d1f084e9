// RUN: check-pass range-for %s | FileCheck --match-full-lines %s

struct Bag { int *begin(), *end(); };
void f(Bag *b, int (&a)[2]) {
  for (int x : *b) a[0] += x;
  for (int x : a) a[1] += x;
}

// KEEP-NOT: .begin()
// KEEP: a[1] += x
// CHECK: struct Bag { int *begin(), *end(); }; void f(Bag *b, int (&a)[2]) { ( *b).end(); for (int x : a) a[1] += x; }
