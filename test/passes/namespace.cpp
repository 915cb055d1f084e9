// RUN: check-pass namespace %s | FileCheck --match-full-lines %s

namespace a { namespace b { int v; } }
extern "C" { int keep = a::b::v; }

// KEEP: keep
// CHECK: int v; int keep = v;
