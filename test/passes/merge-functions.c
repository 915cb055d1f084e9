// RUN: check-pass merge-functions %s | FileCheck --match-full-lines %s

void red(void), green(void);
void keep(void);
void blue(void);
int other(int);
void defined(void) {}
void f(void) { red(); green(); keep(); blue(); other(1); defined(); }

// KEEP: void keep
// CHECK: void red(void); void keep(void); int other(int); void defined(void) {} void f(void) { red(); red(); keep(); {{red|keep}}(); other(1); defined(); }
