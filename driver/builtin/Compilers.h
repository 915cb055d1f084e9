//===- Compilers.h - The compilers on this machine --------------*- C++ -*-===//

#ifndef PMA_DRIVER_BUILTIN_COMPILERS_H
#define PMA_DRIVER_BUILTIN_COMPILERS_H

#include "runtime/recipe/Shell.h"

namespace pma {

/// The distinct GCCs and Clangs on PATH, each family from the newest down.
Words installedCompilers(bool ForCXX);

/// By the name of the file behind \p Program.
bool isClang(llvm::StringRef Program);
bool isSameProgram(llvm::StringRef A, llvm::StringRef B);

} // namespace pma

#endif
