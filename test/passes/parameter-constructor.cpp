// RUN: check-pass parameter %s | FileCheck --match-full-lines %s

template <class T> struct Box { Box(T kept, T); };
template <class T> void f(T t) { Box(t, t); }

// KEEP: T kept
// CHECK: template <class T> struct Box { Box(T kept); }; template <class T> void f(T t) { Box{t}; }
