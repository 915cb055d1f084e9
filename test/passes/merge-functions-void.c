// RUN: check-pass merge-functions %s | FileCheck --match-full-lines %s

void first(int), second(int), other(char *);
int keep(int);
int f(void) { first(1); second(2); other(0); return keep(3); }

// KEEP: keep
// CHECK: void other(char *); int keep(int); int f(void) { keep(1); keep(2); other(0); return keep(3); }
