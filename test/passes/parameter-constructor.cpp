// RUN: check-pass parameter %s | FileCheck --match-full-lines %s

template <class T> struct Box { Box(T kept, T); };
Box(int, int) -> Box<int>;
template <class T> void f(T t) { Box(t, t); }
struct Name { Name(const char *); };
Name name = "x";

// KEEP: T kept
// KEEP: Box(int
// CHECK: template <class T> struct Box { Box(T kept); }; Box(int) -> Box<int>; template <class T> void f(T t) { Box{t}; } struct Name { Name(); }; Name name ;
