//===- Sandbox.h - Commands that run outside the search ---------*- C++ -*-===//

#ifndef PMA_DRIVER_TEST_SANDBOX_H
#define PMA_DRIVER_TEST_SANDBOX_H

#include "driver/options/Config.h"
#include "runtime/exec/Workers.h"

namespace pma {

/// A test that runs whatever script or checks each of its runs is given.
TestSetup scriptRunner(const Words &Paths);

/// The seconds to wait for what should take about \p Usual.
double patienceFor(double Usual);
/// The same for any check that is like one of \p Timed. It has no end if
/// \p Options cut off nothing.
double patienceFor(llvm::ArrayRef<Check> Timed, const SearchOptions &Options);
/// The limits that the builds of \p Checks have of their own, added up.
double ownSecondsOf(llvm::ArrayRef<Check> Checks);

/// Runs scripts and checks, each in a private folder with a program's files.
class Sandbox {
public:
  Sandbox(const Config &C, const Words &Paths = {});
  /// From now on the files are called \p Paths.
  void setPaths(const Words &Paths);
  /// From now on a check is cut off once it takes far longer than any of
  /// \p Timed has: a compiler that crashes on one text may hang on the next.
  void expectLike(llvm::ArrayRef<Check> Timed);
  /// How many runs go on at once.
  unsigned slots() const { return Pool->slots(); }

  /// After a failure to run anything, or an interrupt, every run is NotStarted.
  std::vector<TestRun> runAll(llvm::ArrayRef<TestRequest> Requests,
                              const Program &Files);
  /// Runs shell \p Commands in the environment that checks have.
  TestRun runScript(llvm::StringRef Commands, const Program &Files = {});
  /// Each check is a run of its own.
  std::vector<TestRun> evaluateAll(llvm::ArrayRef<Check> Checks,
                                   const Program &Files);
  TestRun evaluate(const Check &Check, const Program &Files) {
    return evaluateAll(Check, Files).front();
  }

  /// That failure, in preference to \p Otherwise, which it may have caused.
  llvm::Error explain(llvm::Error Otherwise = llvm::Error::success()) const;

  /// No run goes on after this. One that it has stopped tells nothing.
  double Deadline;
  bool HasStoppedRun = false;
  /// The same for a bound that a step has set itself, and that spoils nothing.
  double GiveUpAt = HUGE_VAL;
  /// What a run may take, and the most that any has taken.
  MemoryLimit Memory;
  uint64_t PeakBytes = 0;

private:
  double limitOf(const TestRequest &Request) const;

  const Config &C;
  double Patience = HUGE_VAL;
  std::unique_ptr<Workers> Pool;
  std::string Failure;
};

/// How something ended and what it printed, for a message.
std::string describe(Ending End, llvm::StringRef Output);
std::string describeRun(const TestRun &Run);

} // namespace pma

#endif
