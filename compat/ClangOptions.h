//===- ClangOptions.h - The option table of Clang 19 or 22 ------*- C++ -*-===//

#ifndef PMA_COMPAT_CLANGOPTIONS_H
#define PMA_COMPAT_CLANGOPTIONS_H

#include "llvm/Config/llvm-config.h"
#if LLVM_VERSION_MAJOR >= 22
#include "clang/Options/Options.h"
#else
#include "clang/Driver/Options.h"
#endif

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

} // namespace pma::compat

#endif
