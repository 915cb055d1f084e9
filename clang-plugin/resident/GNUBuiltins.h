//===- GNUBuiltins.h - What g++ has and Clang lacks -------------*- C++ -*-===//
//
// libstdc++, once g++ has preprocessed it, builds its index sequences with
// `__integer_pack`. Without them tuple and variant do not instantiate, and the
// AST would say nothing of what those need.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_CLANG_PLUGIN_RESIDENT_GNUBUILTINS_H
#define PMA_CLANG_PLUGIN_RESIDENT_GNUBUILTINS_H

#include "runtime/text/Program.h"

namespace pma {

/// Respells each `X<__integer_pack(N)...>` in as many bytes, so that no offset
/// moves. Returns the C++ that must then be included first, if any.
llvm::StringRef emulateGNUBuiltins(Program &P);

} // namespace pma

#endif
