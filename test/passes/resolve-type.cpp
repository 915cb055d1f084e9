// RUN: check-pass resolve-type %s | FileCheck --match-full-lines %s

template <class T> struct Trait { typedef long type; typedef T same; };
template <class T> struct Box { typename Trait<T>::type a; typename Trait<T>::same b; };
Box<char> x;
Box<short> y;
Trait<float>::same z;

// KEEP: Box
// CHECK: template <class T> struct Trait { typedef long type; typedef T same; }; template <class T> struct Box { long a; typename Trait<T>::same b; }; Box<char> x; Box<short> y; float z;
