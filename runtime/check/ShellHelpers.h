//===- ShellHelpers.h - The functions with which test.sh runs ---*- C++ -*-===//

#ifndef PMA_RUNTIME_CHECK_SHELLHELPERS_H
#define PMA_RUNTIME_CHECK_SHELLHELPERS_H

#include "runtime/check/Check.h"

namespace pma {

/// Commands that set `$helpers` to the folder of our helper programs, or to
/// nothing if there is none. They hold no path of this installation.
std::string findHelpers();
/// Below the folder of test.sh, the link by which those commands find it.
constexpr const char *HelpersLink = ".pma-reduce/helpers";

/// Defines `run SECONDS KILOBYTES EMULATOR NAME COMMAND...`, which builds and
/// runs a program that has the rights \p May. The compiler runs after the
/// commands \p Limits.
std::string defineRun(const Rights &May, llvm::StringRef Limits);

/// Defines `cpu_seconds`.
constexpr const char *DefinitionOfCPUSeconds = R"sh(
# cpu_seconds LIMIT COMMAND...: prints the CPU time of a command, which is stopped
# after LIMIT seconds, and returns its status.
cpu_seconds() {
  (ulimit -t "$1"; shift; "$@" >/dev/null 2>&1; status=$?; times >times.txt; exit $status) 2>/dev/null
  status=$?
  awk -F '[ms ]' 'END { print 60 * ($1 + $4) + $2 + $5 }' times.txt
  return $status
}
)sh";

} // namespace pma

#endif
