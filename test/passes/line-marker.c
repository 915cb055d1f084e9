// RUN: check-pass line-marker %s | FileCheck --match-full-lines %s

# 1 "a.h"
int keep;
#line 7

// KEEP: keep
// CHECK: int keep;
