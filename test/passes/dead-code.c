// RUN: check-pass dead-code %s | FileCheck --match-full-lines %s

int g(void);
int keep(int a) {
  int b, c = 1;
  char d = 'd', used = 2, *e = "e";
  int called = g(), copied = a;
  if (a)
    goto target;
idle:
  a++;
target:
  return used;
}

// KEEP: keep
// CHECK: int g(void); int keep(int a) { char used = 2; int called = g(), copied = a; if (a) goto target; a++; target: return used; }
