// RUN: check-pass system-include %s | FileCheck --match-full-lines %s

#include <stddef.h>
#include <stdint.h>
#define SPARE 1
int keep;

// KEEP: keep
// CHECK: #define SPARE 1 int keep;
