// RUN: check-pass system-include %s | FileCheck --match-full-lines %s

#include <stdint.h>
#include <string.h>
int32_t keep(char *s) { return strlen(s); }

// KEEP: keep
// CHECK: int keep(char *s) { return __builtin_strlen(s); }
