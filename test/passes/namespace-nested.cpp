// RUN: check-pass namespace %s | FileCheck --match-full-lines %s

namespace a::b::c { int v; }
namespace a { int w = b::c::v; }
int keep = a::b::c::v + a::w;

// KEEP: keep
// CHECK: int v; int w = v; int keep = v + w;
