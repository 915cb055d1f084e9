//===- Profiler.h - Units from a run of the program -------------*- C++ -*-===//

#ifndef PMA_DRIVER_BUILTIN_PROFILER_H
#define PMA_DRIVER_BUILTIN_PROFILER_H

#include "driver/builtin/Sandbox.h"
#include "runtime/parser/FrontEnd.h"

namespace pma {

/// Adds the passes that delete what never ran, and put observed values in the
/// place of expressions: when they are asked for, and those of \p Enabled
/// always. \p Script must build the files, and run the program.
std::unique_ptr<FrontEnd> makeProfiler(
    std::unique_ptr<FrontEnd> Parser, const Words &Paths, std::string Script,
    PassSet Enabled,
    std::function<void(const llvm::Twine &)> Notice = [](const llvm::Twine &) {
    });

} // namespace pma

#endif
