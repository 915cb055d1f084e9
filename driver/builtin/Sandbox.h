//===- Sandbox.h - Runs our own scripts as tests are run --------*- C++ -*-===//

#ifndef PMA_DRIVER_BUILTIN_SANDBOX_H
#define PMA_DRIVER_BUILTIN_SANDBOX_H

#include "runtime/exec/Workers.h"
#include "runtime/recipe/Recipe.h"

namespace pma {

/// A test that runs whatever script each of its runs is given.
TestSetup scriptRunner(const Words &Paths);

/// Runs one script at a time, in a private folder that holds a program's files.
class Sandbox {
public:
  Sandbox(const Words &Paths, double Timeout);

  /// After a failure to run anything, or an interrupt, every run is NotStarted.
  TestRun run(llvm::StringRef Script, const Program &Files);
  TestRun run(const Words &Command, const Program &Files) {
    return run(Recipe().scriptWith("exec " + quoteAll(Command)), Files);
  }
  bool passes(const Check &C, const Program &Files) {
    return run(Recipe{"", {C}}.script(), Files).passed();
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
