// RUN: check-pass object-parameter %s -std=c++23 | FileCheck --match-full-lines %s

struct S {
  int n;
  int plain(this const S &self, int k) { return self.n + k; }
  template <class Self> int deduced(this Self &&self) { return plain2(self); }
  static int plain2(S);
};
int keep(S s) { return s.plain(1) + s.deduced(); }

// KEEP: keep
// CHECK: struct S { int n; int plain( int k) const { return n + k; } int deduced() { return plain2(*this); } static int plain2(S); }; int keep(S s) { return s.plain(1) + s.deduced(); }
