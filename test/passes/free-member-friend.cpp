// RUN: check-pass free-member %s | FileCheck --match-full-lines %s

struct S { friend int operator|(int, S) { return 1; } };
template <class T> struct Box { friend int operator&(int, Box) { return 2; } };
int i = (0 | S()) + (0 & Box<int>());

// KEEP: struct S
// KEEP: struct Box
// CHECK: struct S { }; int operator|(int, S) { return 1; } template <class T> struct Box { friend int operator&(int, Box) { return 2; } }; int i = (0 | S()) + (0 & Box<int>());
