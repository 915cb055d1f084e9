// What a launch calls depends on the version of CUDA, so that is given.
// RUN: check-pass launch %s \
// RUN:   "--cuda-host-only -nocudainc -nocudalib -Xclang -target-sdk-version=11.0" \
// RUN:   | FileCheck --match-full-lines %s

int __cudaPushCallConfiguration(...);
template <int> __attribute__((global)) void keep(int) {}
void f() { keep<1><<<2, 3>>>(4); }

// KEEP: keep
// CHECK: int __cudaPushCallConfiguration(...); template <int> void keep(int) {} void f() { keep<1>(4); }
