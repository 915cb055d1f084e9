// RUN: check-pass constructor %s | FileCheck --match-full-lines %s

struct Stores { Stores(int p) : m(p + 1) {} int m; };
struct Starts { Starts() : n(2) {} int n; };
struct Acts { Acts(int *p) : q(p) { *q = 3; } int *q; };
Stores s(1);
Starts t;
void f(int *r) { Acts a(r); }

// KEEP: = 3
// CHECK: struct Stores { int m; }; struct Starts { int n = 2; }; struct Acts { int *q; }; Stores s{1 + 1}; Starts t; void f(int *r) { Acts a; a.q = r; *a.q = 3; }
