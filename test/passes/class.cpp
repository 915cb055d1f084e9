// RUN: check-pass class %s | FileCheck --match-full-lines %s

template <class T> struct Base { T member; };
class Derived : public Base<long> { public: int keep; };

// KEEP: member
// CHECK: struct Derived {long member; int keep; };
