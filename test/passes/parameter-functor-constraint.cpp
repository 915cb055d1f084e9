// RUN: check-pass parameter %s '-std=c++20' | FileCheck --match-full-lines %s

struct F { void operator()(int kept, long); };
template <class T> concept Callable = requires { T()(1, 2); };
static_assert(Callable<F>);

// KEEP: (int kept
// CHECK: struct F { void operator()(int kept); }; template <class T> concept Callable = requires { T()(1); }; static_assert(Callable<F>);
