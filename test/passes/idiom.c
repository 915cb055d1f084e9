// RUN: check-pass idiom %s | FileCheck --match-full-lines %s

void keep(int *a, int i) { for (; i < 5; i++) { if (i == 0) a[0] += 1; i = i * 3; } }

// KEEP: keep
// CHECK: void keep(int *a, int i) { while ( i++ < 5) { if (!i ) *a += 1; i *= 3; } }
