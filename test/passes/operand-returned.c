// A read that must have a use is returned, in place of a call that takes it.
// RUN: check-pass operand %s | FileCheck --match-full-lines %s

void use(long);
long *q;
void f(long *p) { use(p[1]); }
int main(void) { use(*q); }

// KEEP: {{(use\(|return )p\[1\]}}
// KEEP: {{(use\(|return )\*q}}
// CHECK: void use(long); long *q; long f(long *p) { return p[1]; } int main(void) { return *q; }
