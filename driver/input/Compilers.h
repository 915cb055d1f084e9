//===- Compilers.h - Compilers, and commands for them -----------*- C++ -*-===//

#ifndef PMA_DRIVER_INPUT_COMPILERS_H
#define PMA_DRIVER_INPUT_COMPILERS_H

#include "runtime/recipe/CompileCommand.h"
#include "llvm/Support/Error.h"

namespace pma {

/// The command that \p Given stands for: itself, with response files read; the
/// last line of a crash reproducer's script; or, for a compile_commands.json
/// and a source, that source's entry.
llvm::Expected<CompileCommand> readCommand(const Words &Given);

/// The distinct GCCs and Clangs on PATH, each family from the newest down.
Words installedCompilers(bool ForCXX);

/// By the name of the file behind \p Program.
bool isClang(llvm::StringRef Program);
bool isSameProgram(llvm::StringRef A, llvm::StringRef B);

} // namespace pma

#endif
