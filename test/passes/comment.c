// RUN: check-pass comment %s | FileCheck --match-full-lines %s

int a; /* gone */ int b; /* kept */

// KEEP: kept
// CHECK: int a; int b; /* kept */
