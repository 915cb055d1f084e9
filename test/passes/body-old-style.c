// RUN: check-pass body %s | FileCheck --match-full-lines %s

int keep(a, b) int a; char *b; { return a; }

// KEEP: keep
// CHECK: int keep();
