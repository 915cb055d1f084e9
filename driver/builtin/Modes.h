//===- Modes.h - Reductions that need no script -----------------*- C++ -*-===//

#ifndef PMA_DRIVER_BUILTIN_MODES_H
#define PMA_DRIVER_BUILTIN_MODES_H

#include "driver/options/Config.h"
#include "runtime/recipe/CompileCommand.h"
#include "runtime/text/Program.h"

namespace pma {

/// The reduced files of a bug whose report has been written.
struct BugFiles {
  Words Names;
  Program Files;
};

llvm::Error reduceCrash(const Config &C, BugFiles *Result = nullptr);
llvm::Error reduceMiscompile(const Config &C, BugFiles *Result = nullptr);

/// The command that \p Given stands for: itself, with response files read; the
/// last line of a crash reproducer's script; or, for a compile_commands.json
/// and a source, that source's entry.
llvm::Expected<CompileCommand> readCommand(const Words &Given);

} // namespace pma

#endif
