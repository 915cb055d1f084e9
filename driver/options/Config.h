//===- Config.h - What the user asked for -----------------------*- C++ -*-===//

#ifndef PMA_DRIVER_OPTIONS_CONFIG_H
#define PMA_DRIVER_OPTIONS_CONFIG_H

#include "runtime/check/Check.h"
#include "runtime/search/core/Options.h"
#include "runtime/support/Clock.h"
#include <cmath>

namespace pma {

/// The tool whose command line, output and exit codes we imitate.
enum class Dialect : uint8_t { Native, CReduce, CVise, Chisel };

/// What the built-in tests do besides reducing. --without takes the names.
enum class Extra : uint8_t {
  CleanCode,
  Stack,
  GuiltyPass,
  Survey,
  IR,
  Explorer,
  BisectScript
};
constexpr llvm::StringRef ExtraNames[] = {
    "clean-code", "stack",    "guilty-pass",  "survey",
    "ir",         "explorer", "bisect-script"};

struct Config {
  enum Action : uint8_t {
    Reduce,
    /// The symptom is that of the command in Files.
    Crash,
    /// It is a difference between what two compilers make of a file.
    Compare,
    Miscompile,
    Guard,
    VerifyPasses,
    Count,
    CrossReference,
    ListPasses,
    Help,
    Version,
    Batch
  };
  enum BackupPlace : uint8_t { NoBackup, Beside, InCurrentFolder };
  Action What = Reduce;
  Dialect Speaks = Dialect::Native;

  /// The test is either a program or a shell command.
  std::string TestProgram;
  std::optional<std::string> TestCommand;
  std::string Shell = "bash";
  /// The files to reduce; or the command of --crash or --build.
  std::vector<std::string> Files;

  std::optional<std::string> Good, Bad, Match, Emulator;
  /// The shell commands that build a project, and that check what was built.
  std::optional<std::string> BuildCommand, CheckCommand;
  /// What a miscompiled program is given: its words, and a file to read.
  std::optional<std::string> ProgramArguments, ProgramInput;
  /// The pattern of --asm.
  std::optional<std::string> Instruction;
  /// Those of --guard, one for each file.
  std::vector<std::string> Originals;
  /// Of the programs that --miscompile builds and runs.
  Rights May;
  double HangSeconds = 0;
  uint64_t HungryBytes = 0;
  std::string OutputFolder;
  bool AcceptsInvalid = false, AllowInvalid = false, DejaGnu = false,
       SaveCase = false, ReduceSaved = false;
  std::bitset<std::size(ExtraNames)> Unwanted;

  SearchOptions Search;
  unsigned Jobs = 1;
  double Start = now(), TimeLimit = HUGE_VAL;
  std::optional<uint32_t> StopAtTokens;
  double StopAtShare = 1;
  bool CheckTest = true;

  bool UseParser = true;
  std::optional<std::string> ParserFlags;
  /// How many units --verify-passes looks at.
  size_t SampleSize = SIZE_MAX;

  std::string UnitsPath, ReportPath, TracePath, LessonsPath, LogPath,
      HistoryFolder;
  BackupPlace Backup = Beside;
  std::optional<int> AlsoInteresting;
  bool SaveTemps = false, PrintDiff = false, UseKeys = true, Timing = false,
       Quiet = false;
  bool ToUTF8 = false, CaptureBuild = false;

  /// The shell command that runs the program for its coverage.
  std::optional<std::string> Coverage;
  size_t PerSignature = SIZE_MAX;
  bool Slurm = false, IsBatchTask = false;
  std::string SlurmOptions;
  /// The command line, for the tasks of a job array.
  std::vector<std::string> Arguments;

  bool wants(Extra Part) const { return !Unwanted[size_t(Part)]; }
  /// Whether a built-in test may spare candidates some checks. The checkpoints
  /// that make up for it run here, where a cluster's tools may be missing.
  bool hasCheckpoints() const {
    return !Slurm && Search.uses(Mechanism::Checkpoints);
  }
  /// When the search must end, on the clock of now().
  double deadline() const { return Start + TimeLimit; }
  /// When every process must have ended. The run may take 3 s or 5% longer than
  /// its limit, and a quarter of that is left for writing files.
  double lastDeadline() const {
    return deadline() + 0.75 * std::max(3.0, 0.05 * TimeLimit);
  }
  /// Whether the action runs tests, and so must end in good order.
  bool reduces() const { return What <= Miscompile || What == Batch; }
};

/// The command line names no test or no file. C-Vise has an exit code for that.
struct MissingInput : llvm::ErrorInfo<MissingInput, llvm::StringError> {
  using ErrorInfo::ErrorInfo;
  static inline char ID;
};

/// \p Arguments do not include the program's name.
llvm::Expected<Config> parseCommandLine(llvm::ArrayRef<const char *> Arguments);
void printHelp(llvm::raw_ostream &OS);
void printPasses(llvm::raw_ostream &OS);

} // namespace pma

#endif
