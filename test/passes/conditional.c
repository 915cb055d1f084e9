// RUN: check-pass conditional %s | FileCheck --match-full-lines %s

#ifdef A
int a;
#else
#if 1
int keep;
#endif
#endif

// KEEP: keep
// CHECK: int keep;
