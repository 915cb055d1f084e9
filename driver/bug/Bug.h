//===- Bug.h - A bug on its way to a report ---------------------*- C++ -*-===//

#ifndef PMA_DRIVER_BUG_BUG_H
#define PMA_DRIVER_BUG_BUG_H

#include "driver/bug/Finding.h"
#include "driver/input/Compilers.h"
#include "driver/output/OutputFolder.h"
#include "driver/test/Sandbox.h"
#include "runtime/recipe/Signature.h"
#include "llvm/Support/FileUtilities.h"
#include "llvm/Support/SaveAndRestore.h"

namespace pma {

/// A finding, and the means to learn more.
struct Bug : Finding {
  explicit Bug(const Config &C) : C(C), Box(C), Folder(C.OutputFolder) {}

  /// The symptom, with \p Variant as its command.
  Check symptomOf(const CompileCommand &Variant) const;
  /// The same, but with StopsEarly it waits for no backtrace.
  Check trialOf(const CompileCommand &Variant) const;
  /// Makes \p Variant the command, since its \p Run has shown the bug.
  void adopt(const CompileCommand &Variant, const TestRun &Run);
  bool adoptIfItShows(const CompileCommand &Variant);
  /// Where the code must be valid, lets the check of a crash skip warnings.
  void quickenSymptom();
  /// The symptom and then the guards.
  std::vector<Check> checks() const;
  /// \p Maker builds a program called \p Name, which may run for \p Limit
  /// seconds.
  Build runOf(CompileCommand Maker, llvm::StringRef Name, double Limit) const;
  /// \p Variant of the bad command, built and run as that is.
  Build badBuildOf(CompileCommand Variant) const;
  /// What each build does with the files.
  std::vector<TestRun> observe(llvm::ArrayRef<Build> Builds);
  /// Whether the bug shows with each of \p FlagLists added to the command.
  std::vector<Probe> probeWith(llvm::ArrayRef<Words> FlagLists);
  /// The seconds to wait for a tool that should take about as long as a test.
  double patience() const;
  /// For as long as the result lives, all runs together get only a share of the
  /// run's time. Those that it cuts off count as timed out.
  llvm::SaveAndRestore<double> takeShareOfRun();
  /// Says nothing if a run was stopped, which makes \p Message untrue.
  void notice(const llvm::Twine &Message) const;
  /// Tells the user and the report of a guard that cannot judge, and why.
  void leaveOut(const llvm::Twine &GuardAndReason);

  /// The name of \p Stem with the extension of the first source.
  std::string nameFor(llvm::StringRef Stem) const;
  /// GCC's suite collects tests of C++ only if they end in `.C`.
  std::string dejaGnuName() const {
    return Command.isCXX() ? "regression-dg.C" : "regression-dg.c";
  }

  const Config &C;
  Sandbox Box;
  OutputFolder Folder;
  /// A hash of the sources as they were given.
  std::string SourcesHash;
  /// The files before this run, or an earlier one, has reduced them.
  std::shared_ptr<const Program> Original;
  /// What the sources are called in the output folder, and in the test.
  Words Names;
  /// A compiler that is only tried is killed once its signature is out.
  bool StopsEarly = false;
  /// The crash is known to need more than parsing.
  bool IsInBackEnd = false;
  /// Where the headers lie that the user has given beside the sources.
  Words HeaderFolders;
  /// The files among the user's that the program reads as it runs.
  Words DataFiles;
  /// The command with the user's own sources, if Files are preprocessed from
  /// those.
  std::optional<CompileCommand> Written;
  /// What the good command did with the original.
  TestRun GoodRun;
  /// What the command did at first, even if that is nothing to reduce.
  bool HasCrashed = false, HasSucceeded = false;
  /// A source that came from the standard input, and the file that holds it.
  std::optional<std::string> Input;
  llvm::FileRemover InputRemover;
  /// Removes the copy of a source that we have changed before preprocessing.
  llvm::FileRemover CopyRemover;
  /// On the clock of now().
  double SearchEnd = 0;
};

/// The time of this many tests is kept for quoting the symptom of the result.
constexpr double TestsForReport = 2;

/// \p Command, with what keeps the compiler from writing a reproducer.
Build compileOf(CompileCommand Command);
CompileCommand withFlags(CompileCommand Command, const Words &Flags);
/// \p Command without warnings, and ending at the first error.
CompileCommand withoutWarnings(CompileCommand Command);
/// \p Command as a driver takes it, if it runs GCC's cc1 or cc1plus directly.
CompileCommand forDriver(CompileCommand Command);
/// Sends the output of a compile to /dev/null, unless a flag may make the
/// compiler write another file beside it.
void placeOutput(CompileCommand &Command);
/// The flags with which Clang skips all but the first optional \p Passes.
Words passLimit(int Passes);
bool needsPlugin(const CompileCommand &Command);
/// Its compiler's name, without a folder.
std::string nameOfProgram(const CompileCommand &Command);
std::vector<Identity> identify(Bug &B, llvm::ArrayRef<CompileCommand> Commands);
/// What the copies of \p Command's sources are called: STEM.c, STEM-2.c and so
/// on.
Words namesOfCopies(const CompileCommand &Command, llvm::StringRef Stem);
/// One that does nothing, in as many files as \p B has.
Program idleProgram(const Bug &B);
/// What a program did, for a message.
std::string describeProgram(const Observation &Seen);

} // namespace pma

#endif
