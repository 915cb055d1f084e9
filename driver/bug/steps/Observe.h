//===- Observe.h - Runs the user's command as it was given ------*- C++ -*-===//
//
// The command as it was given, in its own folder, tells what the bug is. The
// reduction then uses the simplest form of it that shows the same.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_DRIVER_BUG_STEPS_OBSERVE_H
#define PMA_DRIVER_BUG_STEPS_OBSERVE_H

#include "driver/bug/steps/Forms.h"

namespace pma {

/// Learns the symptom from one of \p F, and makes that the command.
using Learner = llvm::function_ref<llvm::Error(Bug &B, const Forms &F)>;

/// Reads the command \p Given, and calls \p Learn. If it stands for several, as
/// a database's entries do, the first that shows a bug is taken.
llvm::Error observeCommand(Bug &B, const Words &Given, Learner Learn);
/// The same for `--bad` with the FILEs. Before that, `--good` with the same
/// files becomes the good command.
llvm::Error observeGoodAndBad(Bug &B, Learner Learn);

/// A Learner that makes a crash with its signature the symptom.
llvm::Error learnSignature(Bug &B, const Forms &F);
/// Sets Bug::HasCrashed if the command as it was given crashes.
void lookForCrash(Bug &B, const Forms &F);

} // namespace pma

#endif
