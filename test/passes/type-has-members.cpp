// RUN: check-pass type %s | FileCheck --match-full-lines %s

template <class T> struct Box { Box(T); T t; };
Box(char) -> Box<char>;
Box<long> keep(0);
long l = keep.t;

// KEEP: Box(T); T t;
// KEEP: Box(char) -> Box<char>
// CHECK: template <class T> struct Box { Box(T); T t; }; Box(char) -> Box<char>; Box<int> keep(0); int l = keep.t;
