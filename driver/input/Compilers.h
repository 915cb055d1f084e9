//===- Compilers.h - Compilers, and commands for them -----------*- C++ -*-===//

#ifndef PMA_DRIVER_INPUT_COMPILERS_H
#define PMA_DRIVER_INPUT_COMPILERS_H

#include "runtime/recipe/GivenCommand.h"
#include "llvm/Support/Error.h"

namespace pma {

/// The commands that \p Given stands for: itself, with response files read; the
/// last line of a crash reproducer's script, also in Clang's archive; the
/// command in a file of GCC's -freport-bug; or, for a compile_commands.json
/// and a source, that source's entries. There is at least one.
llvm::Expected<std::vector<GivenCommand>> readCommands(const Words &Given);
/// The first of them, in the form that runs anywhere.
llvm::Expected<CompileCommand> readCommand(const Words &Given);

/// The distinct GCCs and Clangs on PATH, each family from the newest down.
Words installedCompilers(bool ForCXX);
/// The name of its program without a folder or a version, such as "clang-tidy".
std::string stemOfProgram(const CompileCommand &Command);
/// The programs on PATH that could stand in for that of \p Command: those
/// compilers, or for a tool its other versions.
Words peersOf(const CompileCommand &Command);
/// \p Command itself; or for a tool, the same flags with the Clang that reads
/// the code as the tool does.
CompileCommand compilerFor(CompileCommand Command);

/// By the name of the file behind \p Program.
bool isClang(llvm::StringRef Program);
bool isSameProgram(llvm::StringRef A, llvm::StringRef B);
/// Whether the file behind \p Program is machine code, and no script.
bool isNativeProgram(llvm::StringRef Program);
/// Whether \p Program is called as a driver of GCC or Clang is.
bool hasCompilersName(llvm::StringRef Program);
/// Whether it is `cc1` or `cc1plus`, which GCC's developers run directly.
bool isGCCFrontEnd(llvm::StringRef Program);
/// Whether \p Program is GCC or Clang itself. A script may do anything.
bool isBareCompiler(llvm::StringRef Program);

/// The path of \p Name, if it lies in the same folder as the file behind
/// \p Program.
std::optional<std::string> toolBeside(llvm::StringRef Program,
                                      llvm::StringRef Name);
/// The path of LLVM's tool \p Name that goes with \p Clang, whose version is
/// \p Major.
std::optional<std::string> llvmTool(llvm::StringRef Name, llvm::StringRef Clang,
                                    unsigned Major);

} // namespace pma

#endif
