//===- BugFolder.h - What `-o DIR` receives ---------------------*- C++ -*-===//

#ifndef PMA_DRIVER_BUILTIN_BUGFOLDER_H
#define PMA_DRIVER_BUILTIN_BUGFOLDER_H

#include "driver/builtin/BuiltinTest.h"
#include "runtime/recipe/CompileCommand.h"

namespace pma {

/// All that goes into a bug report and its regression tests.
struct Finding {
  std::string Title;
  /// The command that shows the bug, on the reduced files.
  CompileCommand Command;
  std::string Version;
  /// Headings, and the text to quote below each.
  std::vector<std::pair<std::string, std::string>> Evidence;
  /// Other compilers, and what each does.
  std::vector<std::pair<std::string, std::string>> Others;
  /// Shell commands of the lit test, with `%` already doubled where it is text.
  Words RunLines;
  /// DejaGnu's directives, but for dg-options.
  Words Directives;
};

/// `%clang FLAGS` or `%gcc FLAGS`, for a RUN line; then \p Action and the
/// files.
std::string litCommand(const CompileCommand &Command, llvm::StringRef Action);
/// \p Text as a shell word in a RUN line.
std::string litQuote(llvm::StringRef Text);
/// \p Text as a word in a DejaGnu directive.
std::string tclQuote(llvm::StringRef Text);

class BugFolder {
public:
  /// Fails if a file of the folder that is not ours would be overwritten.
  static llvm::Expected<BugFolder> open(const Config &C, const Words &Sources);

  /// What the sources are called in the folder and in the test.
  const Words &names() const { return Names; }
  std::string pathOf(llvm::StringRef Name) const {
    return Path + "/" + Name.str();
  }
  llvm::Error write(llvm::StringRef Name, llvm::StringRef Text) const;

  /// Stores \p Files and test.sh, and reduces the former in place.
  llvm::Expected<Program> reduce(const Program &Files, BuiltinTest &Test) const;
  llvm::Error writeReport(const Finding &F, const Program &Files) const;

private:
  explicit BugFolder(const Config &C) : C(&C), Path(C.OutputFolder) {}

  const Config *C;
  std::string Path;
  Words Names;
};

} // namespace pma

#endif
