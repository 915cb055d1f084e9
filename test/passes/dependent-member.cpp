// A member that only makes an expression dependent gives way to sizeof.
// RUN: %enter && grep -v '^//' %s >a.cpp
// RUN: %reduce --passes other-value -c 'FileCheck --check-prefix=KEEP %s <a.cpp && clang-19 -fsyntax-only a.cpp' a.cpp | FileCheck %s --implicit-check-not=static

template <typename> struct Unnamed {
  static constexpr bool safe() { return false; }
  Unnamed() noexcept(safe());
};
template <int, class T> struct Named {
  static constexpr int size = sizeof(T *);
  char bytes[size];
};
Unnamed<int> x;
Named<0, int> y;

// KEEP: Unnamed() noexcept({{.*\(.*}});
// KEEP: char bytes[{{.*size.*}}];

// CHECK: template <typename [[T:[a-z]+]]> struct Unnamed {
// CHECK: Unnamed() noexcept(!sizeof([[T]]));
// CHECK: char bytes[sizeof(T)];
