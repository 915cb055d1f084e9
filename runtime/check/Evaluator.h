//===- Evaluator.h - Runs checks in the current folder ----------*- C++ -*-===//

#ifndef PMA_RUNTIME_CHECK_EVALUATOR_H
#define PMA_RUNTIME_CHECK_EVALUATOR_H

#include "runtime/check/Check.h"
#include "llvm/ADT/STLFunctionalExtras.h"

namespace pma::builtin {

/// Runs a command with the given descriptors as its output and its errors.
using Executor = llvm::function_ref<Ending(const Words &Command, int Out,
                                           int Err, double Seconds)>;

struct Evaluation {
  /// The place of the check that does not hold, after which none was run.
  std::optional<uint32_t> Failed;
  /// Of the last build that was looked at.
  Observation Seen;
};

/// Changes the environment of this process, for the commands to inherit.
Evaluation evaluate(llvm::ArrayRef<Check> Checks, Executor Execute);

} // namespace pma::builtin

#endif
