//===- TestWriter.h - The plugin's interestingness test ---------*- C++ -*-===//

#ifndef PMA_CLANG_PLUGIN_TESTWRITER_H
#define PMA_CLANG_PLUGIN_TESTWRITER_H

#include "llvm/Support/Error.h"

namespace clang {
class CompilerInvocation;
} // namespace clang

namespace pma {

/// Writes a script that repeats \p Invocation on a copy of its input, and looks
/// for its crash. To learn which, it first runs the compile in another process.
llvm::Error writeTest(const clang::CompilerInvocation &Invocation,
                      llvm::StringRef Path);

} // namespace pma

#endif
