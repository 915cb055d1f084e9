// RUN: check-pass replace-type %s | FileCheck --match-full-lines %s

enum E { A };
struct Kept {};
struct Gone {};
E e;
Gone *keep;

// KEEP: struct Kept
// KEEP: {{(Gone|Kept) \*keep}}
// CHECK: struct Kept {}; int e; Kept *keep;
