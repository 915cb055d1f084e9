// RUN: check-pass expand-macro %s | FileCheck --match-full-lines %s

#define JOIN(a, b) a##b
#define TEXT(a) #a
const char *JOIN(ke, ep) = TEXT(hi);

// KEEP: char
// CHECK: const char *keep = "hi";
