//===- Config.h - What the user asked for -----------------------*- C++ -*-===//

#ifndef PMA_DRIVER_OPTIONS_CONFIG_H
#define PMA_DRIVER_OPTIONS_CONFIG_H

#include "runtime/search/Options.h"
#include <limits>

namespace pma {

struct Config {
  enum Action : uint8_t { Reduce, VerifyPasses, ListPasses, Help, Version };
  Action What = Reduce;

  /// The test is either a program or a shell command.
  std::string TestProgram;
  std::optional<std::string> TestCommand;
  std::vector<std::string> Files;

  SearchOptions Search;
  unsigned Jobs = 1;
  double TimeLimit = std::numeric_limits<double>::infinity();
  std::optional<uint32_t> StopAtTokens;

  bool UseParser = true;
  std::optional<std::string> ParserFlags;
  std::string UnitsPath, ReportPath, TracePath;
  bool MakeBackup = true;
  /// How many units --verify-passes looks at.
  size_t SampleSize = SIZE_MAX;
};

/// \p Arguments do not include the program's name.
llvm::Expected<Config> parseCommandLine(llvm::ArrayRef<const char *> Arguments);
void printHelp(llvm::raw_ostream &OS);
void printPasses(llvm::raw_ostream &OS);

} // namespace pma

#endif
