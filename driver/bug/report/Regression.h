//===- Regression.h - What tests for other compilers share ------*- C++ -*-===//

#ifndef PMA_DRIVER_BUG_REPORT_REGRESSION_H
#define PMA_DRIVER_BUG_REPORT_REGRESSION_H

#include "driver/bug/Kind.h"

namespace pma {

/// How long a miscompiled program may run.
constexpr int ProgramSeconds = 10;

/// How a kind of script spells the parts of a command.
struct Spelling {
  std::string (*Quote)(llvm::StringRef);
  std::string Compiler, Output, FirstSource;
  /// What stands before the name of any further source.
  std::string Folder;
};
/// The failing compile, which writes what \p Right is about to Script.Output.
std::string commandIn(const Spelling &Script, const Finding &F,
                      const Expectation &Right);

/// \p Text as a word in a RUN line.
std::string litQuote(llvm::StringRef Text);
/// The argument with which `printf %b` prints \p Bytes.
std::string escapedForPrintf(llvm::StringRef Bytes);
/// The first file of a regression test.
llvm::StringRef regressionSource(const Finding &F);

} // namespace pma

#endif
