//===- ProbeRunner.h - Runs probes outside the test -------------*- C++ -*-===//

#ifndef PMA_DRIVER_REDUCE_PROBERUNNER_H
#define PMA_DRIVER_REDUCE_PROBERUNNER_H

#include "driver/test/Sandbox.h"

namespace pma {

/// Builds and runs a program, and returns what its probes wrote.
using ProbeRunner = std::function<std::optional<std::string>(const Program &)>;

/// One that runs \p RunProgram in a sandbox with the files \p Paths. It tells
/// \p Notice the first time that this fails.
ProbeRunner makeProbeRunner(const Config &C, const Words &Paths,
                            std::function<TestRequest()> RunProgram,
                            std::function<void(const llvm::Twine &)> Notice);

} // namespace pma

#endif
