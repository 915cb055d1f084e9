//===- Reduction.h - One run, from the options to the summary ---*- C++ -*-===//

#ifndef PMA_DRIVER_REDUCE_REDUCTION_H
#define PMA_DRIVER_REDUCE_REDUCTION_H

#include "driver/test/Test.h"
#include "runtime/parser/FrontEnd.h"

namespace pma {

/// Reduces the files of \p W in place, and prints the result and a summary.
llvm::Error runReduction(const Config &C, Workspace &W, Test &Judge);

/// Parses the candidate of each AST unit, and prints how many of each pass
/// compile. Fails if one does not.
llvm::Error verifyPasses(const Config &C);

/// The parser for \p W, which is the empty one if no file is of the C family.
std::unique_ptr<FrontEnd> makeParser(
    const Config &C, const Workspace &W, llvm::StringRef TestText,
    std::function<void(const llvm::Twine &)> Notice =
        [](const llvm::Twine &) {},
    std::function<bool()> ShouldStop = [] { return false; });

} // namespace pma

#endif
