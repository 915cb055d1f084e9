// RUN: check-pass type %s | FileCheck --match-full-lines %s

template <class T> using Same = T;
unsigned long a;
Same<Same<float>> keep;
decltype(1 + 1.0) resolved;

// KEEP: {{float>* keep}}
// KEEP: {{(1.0\)|double) resolved}}
// CHECK: template <class T> using Same = T; int a; float keep; double resolved;
