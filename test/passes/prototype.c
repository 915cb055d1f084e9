// RUN: check-pass prototype %s -std=gnu89 | FileCheck --match-full-lines %s

long keep(a, b, c, d, e) char *c, d[2]; register int a; int (*e)(); { return a; }

// KEEP: keep
// CHECK: long keep(register int a, int b, char *c, char d[2], int (*e)()) { return a; }
