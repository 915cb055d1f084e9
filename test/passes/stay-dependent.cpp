// RUN: %enter && grep -v '^//' %s >a.cpp
// RUN: %reduce --passes other-value,type -c 'FileCheck --check-prefix=KEEP %s <a.cpp && clang-19 -fsyntax-only a.cpp' a.cpp | FileCheck %s

template <class> struct Trait { static const bool value = false; };
template <int> struct Tag { using type = int; };
template <class T, int N> typename Tag<N>::type f() noexcept(Trait<T>::value);
int x = f<int, 0>();

// KEEP: int N> {{.*N.*}} f() noexcept({{.*}}T{{[>)]}}
// KEEP: f<{{.*}}>()
// CHECK: decltype(N) f() noexcept(!sizeof(T));
