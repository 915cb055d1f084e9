//===- Pipeline.h - Reductions that need no script --------------*- C++ -*-===//
//
//   command -> symptom -> files that stand alone -> guards -> reduction
//           -> what a maintainer will ask -> report
//
// What differs between a crash, wrong code and the rest is in kinds/. To add a
// step, write it in steps/ or report/, declare it in Steps.h, and name it in
// the list of a kind or in Pipeline.cpp.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_DRIVER_BUG_PIPELINE_H
#define PMA_DRIVER_BUG_PIPELINE_H

#include "driver/bug/Bug.h"

namespace pma {

/// Any built-in test. The result has no sources if it was interrupted,
/// or if the case was only to be saved. The report quotes \p Origin, which says
/// where in a project the files come from.
llvm::Expected<Finding> reduceBug(const Config &C, llvm::StringRef Origin = "");
/// --build: captures a case from the project in this folder, and reduces that.
llvm::Error reduceProject(const Config &C);

/// Runs the command of \p B, and fails unless it crashes.
llvm::Error observeCrash(Bug &B);

/// --guard: fails if the files have a fault that their originals lack.
llvm::Error applyGuards(const Config &C);

/// Of wrong code that has not been reduced. Empty if none is found.
std::string guiltyPassOfOriginal(const Config &C);

/// For pma-cc: stores the case as a reproducer in a new folder below -o, and
/// makes \p C the run that reduces it.
llvm::Error saveCase(Config &C);

} // namespace pma

#endif
