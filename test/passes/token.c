// RUN: check-pass token %s | FileCheck --match-full-lines %s

static unsigned keep = -42;

// KEEP: unsigned keep
// KEEP: 42
// CHECK: unsigned keep = 42;
