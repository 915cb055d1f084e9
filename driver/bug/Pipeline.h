//===- Pipeline.h - Reductions that need no script --------------*- C++ -*-===//
//
//   command -> symptom -> files that stand alone -> guards -> reduction
//           -> what a maintainer will ask -> report
//
// Crashes and wrong code go through one table of steps. To add a step, declare
// it in Bug.h, write it in steps/ or report/, and give it a line in
// Pipeline.cpp.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_DRIVER_BUG_PIPELINE_H
#define PMA_DRIVER_BUG_PIPELINE_H

#include "driver/bug/Bug.h"

namespace pma {

/// --crash and --miscompile. The result has no sources if it was interrupted,
/// or if the case was only to be saved.
llvm::Expected<Finding> reduceBug(const Config &C);

/// Of wrong code that has not been reduced. Empty if none is found.
std::string guiltyPassOfOriginal(const Config &C);

/// For pma-cc: stores the case as a reproducer in a new folder below -o, and
/// makes \p C the run that reduces it.
llvm::Error saveCase(Config &C);

} // namespace pma

#endif
