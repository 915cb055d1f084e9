// Nothing can stand in the place of a base's or a variable's initializer.
// RUN: pma-reduce --verify-passes --passes value,other-value,variable %s

struct Base { Base(int); };
struct Derived : Base { Derived(int x) : Base(x) {} };
Base b(1);
