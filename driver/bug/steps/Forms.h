//===- Forms.h - The ways to run a build's command --------------*- C++ -*-===//

#ifndef PMA_DRIVER_BUG_STEPS_FORMS_H
#define PMA_DRIVER_BUG_STEPS_FORMS_H

#include "driver/bug/Bug.h"

namespace pma {

struct Forms {
  /// In its own folder and words. Only its outputs go elsewhere.
  CompileCommand AsGiven;
  /// Those that a reduction can use: from one that runs anywhere and only
  /// compiles, to one that is nearly as given.
  std::vector<CompileCommand> Choices;
};

/// Reads the standard input if that is a source.
llvm::Expected<Forms> formsOf(Bug &B, GivenCommand Given);

} // namespace pma

#endif
