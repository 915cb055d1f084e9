//===- PassList.h - What opt takes as -passes= ------------------*- C++ -*-===//

#ifndef PMA_DRIVER_BUG_STEPS_PASSLIST_H
#define PMA_DRIVER_BUG_STEPS_PASSLIST_H

#include "runtime/recipe/Shell.h"

namespace pma {

/// A pass, after the adaptors that it is nested in: `function(loop(licm))` is
/// {"function", "loop", "licm"}.
using NestedPass = Words;

/// Without its adaptors and parameters.
llvm::StringRef bareName(const NestedPass &Pass);
/// Whether \p Name seems to stand for \p Pass, as LoopVectorizePass does for
/// loop-vectorize.
bool isCalled(const NestedPass &Pass, llvm::StringRef Name);

std::vector<NestedPass> parsePasses(llvm::StringRef Text);
/// Neighbours share their adaptors.
std::string printPasses(llvm::ArrayRef<NestedPass> Passes);

} // namespace pma

#endif
