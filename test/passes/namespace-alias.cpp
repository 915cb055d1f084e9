// RUN: check-pass namespace %s | FileCheck --match-full-lines %s

namespace outer { namespace inner { int x; } }
namespace brief = outer::inner;
int y = brief::x;

// KEEP: int y
// CHECK: int x; int y = x;
