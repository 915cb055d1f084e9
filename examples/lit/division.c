// Reduces a copy to what makes GCC warn, and checks what is left.
//
// RUN: grep -v '^//' %s >%t.c
// RUN: %reduce --keep-names -c 'gcc -fsyntax-only -Werror=implicit "$1" 2>log && grep -q div-by-zero log' %t.c
// RUN: FileCheck --implicit-check-not=twice %s <%t.c
//
// CHECK: / 0

int twice(int x) { return 2 * x; }
int share(int total) { return twice(total) / 0; }
