// RUN: check-pass merge-fields %s | FileCheck --match-full-lines %s

void *get(void);
union { long *kept; char *gone; } u;
long f(void) { u.gone = (char *)get(); return *u.kept; }

// KEEP: long *kept
// CHECK: void *get(void); union { long *kept; } u; long f(void) { u.kept = (long *)get(); return *u.kept; }
