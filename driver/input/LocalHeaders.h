//===- LocalHeaders.h - A source together with its own headers --*- C++ -*-===//

#ifndef PMA_DRIVER_INPUT_LOCALHEADERS_H
#define PMA_DRIVER_INPUT_LOCALHEADERS_H

#include "runtime/recipe/CompileCommand.h"
#include "llvm/Support/Error.h"

namespace pma {

/// The text of \p Source, with the headers that lie beside it or in \p Folders
/// in the place of their #include. Unlike preprocessed text, it suits every
/// compiler, since system headers are left for each to read.
llvm::Expected<std::string> withLocalHeaders(const std::string &Source,
                                             const Words &Folders);
/// The folders that \p Command names with -I.
Words includeFolders(const CompileCommand &Command);

} // namespace pma

#endif
