// The read stays, since its value is returned.
// RUN: check-pass inline %s | FileCheck --match-full-lines %s

struct Iterator { int *p; int operator*() { return *p; } };
int f(Iterator i) { *i; }

// KEEP: return *
// KEEP-NOT: return
// CHECK: struct Iterator { int *p; }; int f(Iterator i) { return *i.p; }
