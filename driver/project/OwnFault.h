//===- OwnFault.h - Whether the bug is the project's own --------*- C++ -*-===//
//
// Real projects have undefined behaviour that does no harm. So a fault in their
// use of memory counts wherever it is, but any other counts only in the guilty
// code.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_DRIVER_PROJECT_OWNFAULT_H
#define PMA_DRIVER_PROJECT_OWNFAULT_H

#include "driver/project/GuiltyCode.h"

namespace pma {

/// What a sanitizer has reported.
struct Fault {
  /// The place in the project, if the report names one.
  std::string File;
  uint32_t Line = 0;
  std::string Sanitizer, Message;
  /// It may spoil any other part of the program.
  bool IsOfMemory = false;
};

/// Runs the check under the address, undefined-behaviour and memory sanitizers.
/// Fails if one finds a fault of memory. Returns the other faults.
llvm::Expected<std::vector<Fault>> runSanitizers(Project &P);
/// Fails if one of \p Faults lies in the guilty code, or if a flag shows that
/// this code relies on what the language does not promise.
llvm::Error judgeCulprits(Project &P, const GuiltyCode &Guilty,
                          std::vector<Fault> Faults);

} // namespace pma

#endif
