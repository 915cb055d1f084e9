// RUN: check-pass idiom %s | FileCheck --match-full-lines %s

struct S { int m; };
int keep(void *p) { return *static_cast<int *>(p) + static_cast<S *>(p)->m; }

// KEEP: keep
// CHECK: struct S { int m; }; int keep(void *p) { return *(int *)p + static_cast<S *>(p)->m; }
