// What a launch calls depends on the version of CUDA, so that is given.
// RUN: check-pass parameter,template-parameter %s \
// RUN:   "--cuda-host-only -nocudainc -nocudalib -Xclang -target-sdk-version=11.0" \
// RUN:   | FileCheck --match-full-lines %s

int __cudaPushCallConfiguration(...);
template <int> __attribute__((global)) void keep(int *, char) {}
void f() { keep<1><<<2, 3>>>(0, 'a'); }

// KEEP: <<<
// CHECK: int __cudaPushCallConfiguration(...); __attribute__((global)) void keep( ) {} void f() { keep<<<2, 3>>>( ); }
