//===- Bug.h - A bug on its way to a report ---------------------*- C++ -*-===//

#ifndef PMA_DRIVER_BUG_BUG_H
#define PMA_DRIVER_BUG_BUG_H

#include "driver/input/Compilers.h"
#include "driver/test/Sandbox.h"
#include "runtime/recipe/Signature.h"

namespace pma {

/// All that is known of a bug. Each step makes it richer.
struct Finding {
  /// The command that shows the bug in Files, and one that does not.
  CompileCommand Command;
  std::optional<CompileCommand> Good;
  Program Files;
  /// What the command does wrong, and what keeps a candidate a fair example.
  builtin::Check Symptom;
  std::vector<builtin::Check> Guards;
  /// Guards, with their titles, that may yet hold once the program is small.
  std::vector<std::pair<std::string, builtin::Check>> Waiting;
  /// What the last test that passed took.
  double Seconds = 0;
  /// Of wrong code: what the two builds of Files do, and how long one may run.
  std::optional<builtin::Observation> Right, Wrong;
  double RunSeconds = 0;
  /// Files, rewritten to abort where they would print something wrong.
  std::optional<Program> SelfChecking;

  std::string Version;
  /// Headings with the text to quote below, and compilers with what they do.
  std::vector<std::pair<std::string, std::string>> Evidence, Others;
  /// The steps that the time limit has cut short.
  Words Unfinished;
  /// The guards that were left out, each with the reason.
  Words Unchecked;

  bool isWrongCode() const { return Symptom.compares(); }
  /// Whether a regression test can be written.
  bool knowsRightResult() const {
    return !isWrongCode() || (Right && Right->Run);
  }
  /// The first file of such a test, and what its program must print.
  llvm::StringRef regressionSource() const {
    return (SelfChecking ? *SelfChecking : Files).file(0);
  }
  llvm::StringRef regressionOutput() const {
    return SelfChecking ? llvm::StringRef() : Right->Output;
  }
  /// Whether the compiler crashes only as it links.
  bool links() const { return Command.Action == LinkAction; }
  static inline const Words LinkAction{"-o", "program"};
};

/// A finding, and the means to learn more.
struct Bug : Finding {
  explicit Bug(const Config &C) : C(C), Box(C) {}

  /// The symptom, with \p Variant as its command.
  builtin::Check symptomOf(const CompileCommand &Variant) const;
  /// Makes \p Variant the command, if it shows the bug.
  bool adoptIfItShows(const CompileCommand &Variant);
  /// Where the code must be valid, lets the symptom's check skip warnings.
  void quickenSymptom();
  /// The symptom and then the guards.
  std::vector<builtin::Check> checks() const;
  /// \p Variant of the bad command, built and run as that is.
  builtin::Build badBuildOf(CompileCommand Variant) const;
  /// What each build does with the files.
  std::vector<TestRun> observe(llvm::ArrayRef<builtin::Build> Builds);
  /// Says nothing if a run was stopped, which makes \p Message untrue.
  void notice(const llvm::Twine &Message) const;
  /// Tells the user and the report of a guard that is not in force, and why.
  void leaveOut(const llvm::Twine &GuardAndReason);

  std::string pathOf(llvm::StringRef Name) const {
    return C.OutputFolder + "/" + Name.str();
  }
  llvm::Error write(llvm::StringRef Name, llvm::StringRef Text) const;
  /// The name of \p Stem with the extension of the first source.
  std::string nameFor(llvm::StringRef Stem) const;

  const Config &C;
  Sandbox Box;
  /// What the sources are called in the output folder, and in the test.
  Words Names;
  /// The crash is known to need more than parsing.
  bool IsInBackEnd = false;
  /// Where the headers lie that the user has given beside the sources.
  Words HeaderFolders;
};

/// The time of this many tests is kept for quoting the symptom of the result.
constexpr double TestsForReport = 2;

/// \p Command, with what keeps the compiler from writing a reproducer.
builtin::Build compileOf(CompileCommand Command);
/// \p Command makes a program called \p Name, which may run for \p Seconds.
builtin::Build runOf(CompileCommand Command, llvm::StringRef Name,
                     double Seconds);
/// \p Command without warnings, and ending at the first error.
CompileCommand withoutWarnings(CompileCommand Command);
/// What a program did, for a message.
std::string describeProgram(const builtin::Observation &Seen);

// The steps, in their order.
llvm::Error observeCrash(Bug &B), readBuilds(Bug &B), nameFiles(Bug &B),
    isolateCrash(Bug &B), loadProgram(Bug &B), compareBuilds(Bug &B),
    findValidator(Bug &B), findGuards(Bug &B), reduceFiles(Bug &B),
    dropEmptySources(Bug &B), askVersion(Bug &B), minimizeFlags(Bug &B),
    quoteCrash(Bug &B), quoteBuilds(Bug &B), makeSelfChecking(Bug &B),
    tryLenientFlags(Bug &B), survey(Bug &B), writeScript(Bug &B),
    writeLit(Bug &B), writeDejaGnu(Bug &B), writeMarkdown(Bug &B);

} // namespace pma

#endif
