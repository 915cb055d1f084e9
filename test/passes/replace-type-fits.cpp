// A class stands in only if it has the members and parameters that are used.
// RUN: pma-reduce --verify-passes --passes replace-type %s | FileCheck %s

struct Bare {};
template <int> struct Number { typedef int type; };
struct Alike { typedef int type; };
template <class> struct Trait { typedef long type; };
struct Derived : Bare {};
Trait<char>::type value;

// CHECK: replace-type: [[N:[1-9]]] of [[N]] valid
