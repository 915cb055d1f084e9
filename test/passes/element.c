// RUN: check-pass element %s | FileCheck --match-full-lines %s

int printf(const char *, ...);
enum { A, KEPT };
int a[] = {1, 2, 42, 4}, unused;
void f() { printf("%d %s", 1, "s"); a[KEPT]; }

// KEEP: a[]
// KEEP: 42
// KEEP: "s"
// CHECK: int printf(const char *, ...); enum { KEPT }; int a[] = { 42}; void f() { printf(" %s", "s"); a[KEPT]; }
