//===- ShellPrinter.h - Checks as a script ----------------------*- C++ -*-===//

#ifndef PMA_RUNTIME_CHECK_SHELLPRINTER_H
#define PMA_RUNTIME_CHECK_SHELLPRINTER_H

#include "runtime/check/Check.h"
#include "runtime/support/Memory.h"

namespace pma {

/// A POSIX shell script that exits with 0 if all \p Checks hold. No reducer may
/// be watching it, so it ends a compiler after \p CPUSeconds, and limits its
/// memory if \p Memory is hard.
std::string printScript(llvm::ArrayRef<Check> Checks, double CPUSeconds = 300,
                        MemoryLimit Memory = {});

} // namespace pma

#endif
