//===- ClangOptions.h - The option table of Clang 19 to 22 ------*- C++ -*-===//

#ifndef PMA_COMPAT_CLANGOPTIONS_H
#define PMA_COMPAT_CLANGOPTIONS_H

#include "llvm/ADT/StringRef.h"
#include "llvm/Config/llvm-config.h"
#if LLVM_VERSION_MAJOR >= 22
#include "clang/Options/Options.h"
#else
#include "clang/Driver/Options.h"
#endif
#include <vector>

namespace pma::compat {

// NOLINTBEGIN(misc-unused-using-decls, misc-unused-alias-decls)
#if LLVM_VERSION_MAJOR >= 22
using clang::getDriverOptTable;
namespace options = clang::options;
#else
using clang::driver::getDriverOptTable;
namespace options = clang::driver::options;
#endif
// NOLINTEND(misc-unused-using-decls, misc-unused-alias-decls)

/// Clang 19 began to match template template arguments as C++17 says, which
/// makes some specializations ambiguous. Only that version can do both.
inline std::vector<std::string> flagsToParseAsClang(unsigned Version) {
  if (LLVM_VERSION_MAJOR == 19 && Version < 19)
    return {"-fno-relaxed-template-template-args"};
  return {};
}

/// Whether \p Flag overrides one of those.
inline bool isFlagOfOlderClang(llvm::StringRef Flag) {
  return LLVM_VERSION_MAJOR == 19 &&
         Flag.ends_with("relaxed-template-template-args");
}

} // namespace pma::compat

#endif
