// RUN: check-pass launch %s "--cuda-host-only -nocudainc -nocudalib" | FileCheck --match-full-lines %s

int __cudaPushCallConfiguration(...);
template <int> __attribute__((global)) void keep(int) {}
void f() { keep<1><<<2, 3>>>(4); }

// KEEP: keep
// CHECK: int __cudaPushCallConfiguration(...); template <int> void keep(int) {} void f() { keep<1>(4); }
