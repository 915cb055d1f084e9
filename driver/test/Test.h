//===- Test.h - What decides whether a candidate is interesting -*- C++ -*-===//

#ifndef PMA_DRIVER_TEST_TEST_H
#define PMA_DRIVER_TEST_TEST_H

#include "driver/input/Workspace.h"
#include "driver/options/Config.h"
#include "driver/test/Schedule.h"
#include "runtime/search/core/Session.h"

namespace pma {

class Test {
public:
  virtual ~Test() = default;

  virtual std::unique_ptr<Workers> makeWorkers(unsigned Jobs) = 0;
  /// The script or command, in which to look for the parser's flags.
  virtual llvm::StringRef text() const = 0;
  /// What happened when \p Run rejected the original, and the likely cause.
  virtual llvm::Error explainRejection(const TestRun &Run) const = 0;

  /// Null, unless its successes may be provisional.
  virtual Schedule *schedule() { return nullptr; }

  /// From now on, makes workers that srun starts, with these \p Options.
  llvm::Error runOnSlurm(llvm::StringRef Options);

  /// Set once the test has passed on the files as they are: the time it took.
  std::optional<double> KnownSeconds;
  /// What it printed then, which tells the search where the bug is.
  std::vector<Diagnostic> KnownDiagnostics;
  /// Set if the files are what an earlier run has made of this text.
  std::shared_ptr<const Program> Original;
  /// The search ends so early that this many more tests would meet the
  /// deadline.
  double TestsAfterSearch = 0;
  /// Gives the request that builds and runs the program, if the test knows one.
  std::function<TestRequest()> RunProgram;
  /// Finds whole new texts, which the search could not reach step by step.
  using Leap = std::function<std::vector<Trial>(const Program &, FrontEnd &)>;
  /// The first that passes is adopted: before the search, and after it.
  std::vector<Leap> FirstLeaps, LastLeaps;

protected:
  std::unique_ptr<Workers> poolFor(TestSetup Setup, unsigned Jobs) const;

private:
  std::vector<std::string> Launcher;
};

} // namespace pma

#endif
