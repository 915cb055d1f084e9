//===- Reduction.h - One run, from the options to the summary ---*- C++ -*-===//

#ifndef PMA_DRIVER_REDUCTION_H
#define PMA_DRIVER_REDUCTION_H

#include "driver/options/Config.h"

namespace pma {

llvm::Error runReduction(const Config &C);

/// Parses the candidate of each AST unit, and prints how many of each pass
/// compile. Fails if one does not.
llvm::Error verifyPasses(const Config &C);

/// The path of one of our helper programs.
std::string helperPath(llvm::StringRef Name);

} // namespace pma

#endif
