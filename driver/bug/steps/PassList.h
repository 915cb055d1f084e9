//===- PassList.h - What opt takes as -passes= ------------------*- C++ -*-===//

#ifndef PMA_DRIVER_BUG_STEPS_PASSLIST_H
#define PMA_DRIVER_BUG_STEPS_PASSLIST_H

#include "runtime/recipe/Shell.h"

namespace pma {

/// A pass, after the adaptors that it is nested in: `function(loop(licm))` is
/// {"function", "loop", "licm"}.
using NestedPass = Words;

std::vector<NestedPass> parsePasses(llvm::StringRef Text);
/// Neighbours share their adaptors.
std::string printPasses(llvm::ArrayRef<NestedPass> Passes);

} // namespace pma

#endif
