// RUN: check-pass list-item %s | FileCheck --match-full-lines %s

int a[] = {1, 42, 3};

// KEEP: 42
// CHECK: int a[] = { 42};
