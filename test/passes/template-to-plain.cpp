// RUN: check-pass template-parameter %s | FileCheck --match-full-lines %s

template <class T, class U> struct Pair { T first; U second; };
Pair<char, long> keep;

// Neither parameter may go without the other.
// KEEP: {{class T, class U|^struct}}
// KEEP: keep
// CHECK: struct Pair { char first; long second; }; Pair keep;
