//===- Profiler.h - Units from a run of the program -------------*- C++ -*-===//

#ifndef PMA_DRIVER_REDUCE_PROFILER_H
#define PMA_DRIVER_REDUCE_PROFILER_H

#include "driver/test/Sandbox.h"
#include "runtime/parser/FrontEnd.h"

namespace pma {

/// Adds the passes that delete what never ran, and put observed values in the
/// place of expressions: when they are asked for, and those of \p Enabled
/// always. \p RunProgram must build the files in \p Box, and run the program.
std::unique_ptr<FrontEnd>
makeProfiler(std::unique_ptr<FrontEnd> Parser, Sandbox Box,
             std::function<TestRequest()> RunProgram, PassSet Enabled,
             std::function<void(const llvm::Twine &)> Notice);

} // namespace pma

#endif
