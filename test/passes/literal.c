// RUN: check-pass literal %s | FileCheck --match-full-lines %s

long a = 0x1234UL;
const char *keep = "long text";

// KEEP: keep
// CHECK: long a = 1; const char *keep = "";
