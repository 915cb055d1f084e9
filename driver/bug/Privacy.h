//===- Privacy.h - What a report must not give away -------------*- C++ -*-===//
//
// People reduce secret code so that they can share the result. The commands and
// the compiler's output may tell as much as the code did: a token in a setting,
// a key in a macro, or a customer's name in a path.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_DRIVER_BUG_PRIVACY_H
#define PMA_DRIVER_BUG_PRIVACY_H

#include "driver/bug/Finding.h"

namespace pma {

/// Whether the commands have settings, macros or paths.
bool hasPrivateParts(const Finding &F);
/// \p Command for a reader, to whom the folder of our compiler means nothing.
std::string commandForReport(CompileCommand Command);
/// What a tool has printed, with `...` for each folder of this machine that is
/// not one of the system's.
std::string withoutLocalFolders(llvm::StringRef Output);

} // namespace pma

#endif
