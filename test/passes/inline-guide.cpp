// RUN: check-pass inline-guide %s | FileCheck --match-full-lines %s

template <class T> struct Box { Box(char); };
Box(char) -> Box<long>;
void keep() { Box('a'); }

// KEEP: keep
// CHECK: template <class T> struct Box { Box(char); }; void keep() { Box<long>('a'); }
