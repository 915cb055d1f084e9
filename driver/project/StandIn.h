//===- StandIn.h - Takes the place of a build's tools -----------*- C++ -*-===//

#ifndef PMA_DRIVER_PROJECT_STANDIN_H
#define PMA_DRIVER_PROJECT_STANDIN_H

#include "driver/project/WorkFolder.h"

namespace pma {

/// `pma-reduce --stand-in WORK NAME ARGUMENTS...` does what the compiler or
/// tool NAME was asked, in the way that the plan in WORK says.
constexpr llvm::StringRef StandInOption = "--stand-in";

/// Writes a script for each name of a compiler or a binary tool on PATH.
llvm::Error installStandIns(const WorkFolder &Work);
/// \p Arguments follow the option. Returns the exit status.
int standIn(llvm::ArrayRef<const char *> Arguments);

} // namespace pma

#endif
