// RUN: check-pass declaration %s | FileCheck --match-full-lines %s

constexpr int used(1);
constexpr int unused((2));
int keep(used);

// KEEP: keep
// CHECK: constexpr int used(1); int keep(used);
