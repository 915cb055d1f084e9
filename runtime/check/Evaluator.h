//===- Evaluator.h - Runs checks in the current folder ----------*- C++ -*-===//

#ifndef PMA_RUNTIME_CHECK_EVALUATOR_H
#define PMA_RUNTIME_CHECK_EVALUATOR_H

#include "runtime/check/Precompiler.h"

namespace pma {

struct Evaluation {
  /// The place of the check that does not hold, after which none was run.
  std::optional<uint32_t> Failed;
  /// Of the last build that was looked at.
  Observation Seen;
};

/// Changes the environment of this process, for the commands to inherit.
/// \p Reference gets what the checks' reference build does, unless it has a run
/// of that already.
Evaluation evaluate(llvm::ArrayRef<Check> Checks, Executor Execute,
                    Precompiler &Headers, Observation &Reference);

/// Whether \p C holds, given what its build and its reference did.
bool holds(const Check &C, const Observation &Seen,
           const Observation &Reference);

} // namespace pma

#endif
