// RUN: check-pass template-parameter %s '-std=c++20' | FileCheck --match-full-lines %s

template <class T, class U> concept Wider = sizeof(T) > sizeof(U);
static_assert(Wider<long, char>);
template <class T, class U> concept Like = true;
void f(Like<int> auto);

// KEEP: sizeof(T) > sizeof({{U|char}})
// KEEP: Wider<long
// CHECK: template <class T> concept Wider = sizeof(T) > sizeof(char); static_assert(Wider<long>); template <class T, class U> concept Like = true; void f(Like<int> auto);
