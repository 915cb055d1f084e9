// RUN: check-pass designator %s | FileCheck --match-full-lines %s

struct In { int a, b[2]; };
struct Out { int x; struct In in; };
struct Out one = {.in = {.b = {[1] = 7}}};
struct Out two = {.x = 8};

// KEEP: .in{{.*}}.b{{.*}}[1] = 7
// CHECK: struct In { int a, b[2]; }; struct Out { int x; struct In in; }; struct Out one = {.in .b [1] = 7}; struct Out two = { 8};
