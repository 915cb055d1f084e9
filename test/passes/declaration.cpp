// RUN: check-pass declaration %s | FileCheck --match-full-lines %s

namespace n { int dead; int live; }
[[nodiscard]] static int unused();
int keep = n::live;

// KEEP: keep
// CHECK: namespace n { int live; } int keep = n::live;
