//===- Profiler.h - Units from a run of the program -------------*- C++ -*-===//

#ifndef PMA_DRIVER_BUILTIN_PROFILER_H
#define PMA_DRIVER_BUILTIN_PROFILER_H

#include "driver/builtin/Sandbox.h"
#include "runtime/parser/FrontEnd.h"

namespace pma {

/// Adds the passes that delete what never ran, and put observed values in the
/// place of expressions. \p Script must build the files with probes.c, which it
/// finds beside them, run the program, and print the file `profile`.
std::unique_ptr<FrontEnd> makeProfiler(std::unique_ptr<FrontEnd> Parser,
                                       Words Paths, std::string Script,
                                       PassSet Enabled);

} // namespace pma

#endif
