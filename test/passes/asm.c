// RUN: check-pass asm %s --target=x86_64-linux-gnu | FileCheck --match-full-lines %s

int f(int a, int b) {
  int c, d;
  asm goto("mov %[a], %0\n\t"
           "jc %l[out]; keep %3, %1\n\t"
           "jz %l5"
           : "=r"(c), "=&r"(d) : [a] "r"(a), "r"(b) : "cc", "memory" : out, last);
out:
last:
  return 0;
}

// KEEP: keep
// CHECK: int f(int a, int b) { int c, d; asm ("keep %1, %0\n\t" : "=&r"(d) : "r"(b)); out: last: return 0; }
