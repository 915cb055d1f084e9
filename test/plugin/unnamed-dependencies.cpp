// What a program needs without naming it must survive the first slice, which
// is the third test, after the original and the empty file.
//
// RUN: %enter && grep -v '^//' %s >a.cpp
// RUN: seq -f 'inline int dead%%g() { return 1; }' 50 >>a.cpp
// RUN: %reduce --without screen --passes declaration,member,body --trace trace \
// RUN:   -c 'clang-19 -std=c++20 -fsyntax-only a.cpp && grep -q "int main" a.cpp && grep -q "return 42" a.cpp' a.cpp
// RUN: grep -m1 candidate trace | FileCheck --check-prefix=SLICE %s
// RUN: FileCheck --implicit-check-not=dead %s <a.cpp
// SLICE: "verdict":"interesting"
// CHECK: struct Trait<T *>

template <class T> struct Trait;
template <class T> struct Trait<T *> { typedef T type; };
template <class T> struct Trait<T &> { typedef T dead; };
template <bool> struct If;
template <> struct If<true> { template <class A> using type = A; };
template <class T> using Chosen = typename If<sizeof(T) != 0>::template type<T>;
template <class T> constexpr bool allowed() { return true; }
template <class T, class = typename Trait<T>::type> requires(allowed<T>()) int pick(T);
namespace adl {
struct Tag {};
int found(Tag);
int dead(Tag);
}
template <class T> int call(T t) { return found(t); }
template <class T> struct Box { template <class U> Box(U); void dead(); };
Box(int) -> Box<long>;
struct Base { virtual int f() = 0; };
struct Derived : Base { int f() override; };
inline int dead() { return 1; }
int main() {
  Derived d;
  Box b(1);
  Chosen<int> c = pick(&c) + call(adl::Tag());
  return 42;
}
