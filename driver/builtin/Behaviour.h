//===- Behaviour.h - Checks that build and run a program --------*- C++ -*-===//
//
// A build called NAME leaves its program's output in NAME.out and its exit
// status in NAME.status.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_DRIVER_BUILTIN_BEHAVIOUR_H
#define PMA_DRIVER_BUILTIN_BEHAVIOUR_H

#include "runtime/recipe/CompileCommand.h"
#include "runtime/recipe/Recipe.h"

namespace pma {

/// The status of a program that was stopped at its time limit.
constexpr int HangStatus = 124;

/// The shell functions that the checks below call.
std::string behaviourHelpers(const CompileCommand &Good, double Seconds);
/// A shell command that builds \p Command as \p Name, and runs it.
std::string buildAndRun(llvm::StringRef Name, CompileCommand Command);

/// \p Bad's program differs from the good one's as it did at first: by ending
/// with \p Status if that is given, and else in its output.
Check differenceCheck(const CompileCommand &Bad, std::optional<int> Status);
/// \p Command's program behaves as the good one does.
Check agreementCheck(llvm::StringRef Name, llvm::StringRef Comment,
                     const CompileCommand &Command);

/// Warnings that point to undefined behaviour, as GCC or Clang names them.
Words dangerousWarnings(bool ForClang, bool ForCXX);

} // namespace pma

#endif
