// RUN: check-pass pack %s -std=c++26 | FileCheck --match-full-lines %s

template <class... Ts> Ts...[0] first(Ts... all) { return all...[0]; }
int keep = first(1);

// KEEP: keep
// CHECK: template <class Ts> Ts first(Ts all) { return all; } int keep = first(1);
