//===- Regression.h - What tests for other compilers share ------*- C++ -*-===//
//
// Such a test fails on any crash, since a signature changes with the compiler.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_DRIVER_BUG_REPORT_REGRESSION_H
#define PMA_DRIVER_BUG_REPORT_REGRESSION_H

#include "driver/bug/Finding.h"

namespace pma {

/// A regular expression for the output of a compiler that has crashed.
constexpr const char *AnyCrash =
    "internal compiler error|confused by earlier|submit a (full )?bug report"
    "|error in backend|terminated with signal|failed due to signal"
    "|Sanitizer: |: runtime error: ";
/// How long a miscompiled program may run.
constexpr int ProgramSeconds = 10;

/// How a kind of script spells the parts of a command.
struct Spelling {
  std::string (*Quote)(llvm::StringRef);
  std::string Compiler, Output, FirstSource;
  /// What stands before the name of any further source.
  std::string Folder;
};
std::string commandIn(const Spelling &Script, const Finding &F);

/// \p Text as a word in a RUN line.
std::string litQuote(llvm::StringRef Text);
/// The argument with which `printf %b` prints \p Bytes.
std::string escapedForPrintf(llvm::StringRef Bytes);
/// The longest line of the message that \p F is about, for tools that match
/// lines.
std::string lineOfMessage(const Finding &F);
/// Whether a compiler without the bug must succeed.
bool mustCompile(const Finding &F);

} // namespace pma

#endif
