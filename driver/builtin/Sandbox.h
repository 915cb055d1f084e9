//===- Sandbox.h - Runs our own scripts as tests are run --------*- C++ -*-===//

#ifndef PMA_DRIVER_BUILTIN_SANDBOX_H
#define PMA_DRIVER_BUILTIN_SANDBOX_H

#include "driver/options/Config.h"
#include "runtime/exec/Workers.h"
#include "runtime/recipe/Recipe.h"

namespace pma {

/// A test that runs whatever script each of its runs is given.
TestSetup scriptRunner(const Words &Paths);

inline std::string scriptFor(const Words &Command) {
  return Recipe().scriptWith("exec " + quoteAll(Command));
}
inline std::string scriptFor(const Check &C) {
  return Recipe{"", {C}}.script();
}

/// How many set-up commands run at once. With --slurm, --n counts other
/// machines.
inline unsigned localJobs(const Config &C) { return C.Slurm ? 1 : C.Jobs; }

/// Runs scripts, each in a private folder that holds a program's files.
class Sandbox {
public:
  Sandbox(const Words &Paths, double Timeout, unsigned Jobs = 1);

  /// After a failure to run anything, or an interrupt, every run is NotStarted.
  std::vector<TestRun> runAll(const Words &Scripts, const Program &Files);
  TestRun run(llvm::StringRef Script, const Program &Files) {
    return runAll({Script.str()}, Files).front();
  }
  TestRun run(const Words &Command, const Program &Files) {
    return run(scriptFor(Command), Files);
  }
  bool passes(const Check &C, const Program &Files) {
    return run(scriptFor(C), Files).passed();
  }

  /// That failure, in preference to \p Otherwise, which it may have caused.
  llvm::Error explain(llvm::Error Otherwise = llvm::Error::success()) const;

private:
  std::unique_ptr<Workers> Pool;
  double Timeout;
  std::string Failure;
};

/// How \p Run ended and the last of its output, for a message.
std::string describeRun(const TestRun &Run);

} // namespace pma

#endif
