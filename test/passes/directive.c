// RUN: check-pass directive %s | FileCheck --match-full-lines %s

#define UNUSED 1
#define USED 2
int keep = USED;

// KEEP: keep
// CHECK: #define USED 2 int keep = USED;
