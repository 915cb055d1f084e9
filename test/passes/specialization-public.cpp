// RUN: check-pass specialization %s | FileCheck %s

template <class T> class Box { static const int size = 1; };
template <> struct Box<int> { static const int size = 1; int padding; };
int keep = Box<int>::size;

// KEEP: template
// CHECK: template <class T> struct Box { static const int size = 1; }; int keep
