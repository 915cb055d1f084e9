// RUN: check-pass inline-alias %s | FileCheck --match-full-lines %s

typedef int Row[3];
using Callback = void(int);
using Handler = long (*)(char);
Row *p;
Callback *c;
Handler h[2];

// KEEP: p
// KEEP: c
// KEEP: h
// CHECK: int (*p)[3]; void (*c)(int); long (* h[2])(char);
