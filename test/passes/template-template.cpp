// RUN: check-pass template-parameter %s | FileCheck --match-full-lines %s

template <class T> struct Alloc { T *p; };
template <template <class> class = Alloc> struct Json;
template <template <class> class A> struct Json { A<int> a; int size(); };
template <template <class> class A> int Json<A>::size() { return 1; }
Json<> j;

// KEEP: struct Alloc { T
// CHECK: template <class T> struct Alloc { T *p; }; struct Json; struct Json { Alloc<int> a; int size(); }; int Json::size() { return 1; } Json j;
