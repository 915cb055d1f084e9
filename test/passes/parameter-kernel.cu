// RUN: check-pass parameter,template-parameter %s "--cuda-host-only -nocudainc -nocudalib" | FileCheck --match-full-lines %s

int __cudaPushCallConfiguration(...);
template <int> __attribute__((global)) void keep(int *, char) {}
void f() { keep<1><<<2, 3>>>(0, 'a'); }

// KEEP: <<<
// CHECK: int __cudaPushCallConfiguration(...); __attribute__((global)) void keep( ) {} void f() { keep<<<2, 3>>>( ); }
