//===- CompilerDefaults.h - What a compiler assumes -------------*- C++ -*-===//

#ifndef PMA_DRIVER_INPUT_COMPILERDEFAULTS_H
#define PMA_DRIVER_INPUT_COMPILERDEFAULTS_H

#include "runtime/recipe/CompileCommand.h"

namespace pma {

/// All is empty if the compiler could not be asked.
struct CompilerDefaults {
  /// Such as `gnu++20`.
  std::string Standard;
  std::string Target;
  /// The folders that it searches before its own built-in headers, and after.
  Words EarlyFolders, LateFolders;
  bool IsClang = false;
  unsigned Major = 0;
};

/// Asks \p Program, unless it is a script, which may do anything. Of \p Flags,
/// it gets those that choose a target or a library.
const CompilerDefaults &defaultsOf(llvm::StringRef Program, bool ForCXX,
                                   const Words &Flags);
const CompilerDefaults &defaultsOf(const CompileCommand &Command);
/// Whether \p Flag is one of those.
bool choosesHeaders(llvm::StringRef Flag);

bool isStandardFlag(llvm::StringRef Flag);
/// \p Command with a flag for its compiler's default standard, unless it names
/// a standard. Another compiler may have another default.
CompileCommand withStandard(CompileCommand Command);
/// The same, and by the name that older compilers know too, such as `c++2b`.
CompileCommand withStandardForAnyVersion(CompileCommand Command);

/// The paths of our parsers, the best one for the code of \p Compiler first.
Words parsersFor(const CompilerDefaults &Compiler);
/// Flags that make a parser search the folders that \p Compiler does.
Words headerFlagsOf(const CompilerDefaults &Compiler);

} // namespace pma

#endif
