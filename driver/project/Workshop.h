//===- Workshop.h - Runs commands for a project -----------------*- C++ -*-===//

#ifndef PMA_DRIVER_PROJECT_WORKSHOP_H
#define PMA_DRIVER_PROJECT_WORKSHOP_H

#include "driver/project/WorkFolder.h"
#include "driver/test/Sandbox.h"

namespace pma {

/// A failure here is kept, and all later commands do nothing. So a search can
/// run to its end, and look at the failure once.
class Workshop {
public:
  Workshop(const Config &Given, WorkFolder Work);

  const Config &options() const { return C; }
  const WorkFolder Work;

  /// Runs each of the shell \p Commands, which are our own.
  std::vector<TestRun> runAll(const Words &Commands);
  TestRun run(const std::string &Command) { return runAll({Command}).front(); }
  /// \p Command as a shell command that runs in \p Folder, and can write only
  /// to the work folder. With \p IsOffline it has no network either.
  std::string confined(const Words &Command, const std::string &Folder,
                       bool IsOffline = true) const;
  /// Runs a \p Command of the user's in the tree, where the stand-ins follow
  /// \p Orders. It gets the environment variables \p Settings too.
  TestRun runInTree(const std::string &Command, const Plan &Orders,
                    bool IsCheck, double Seconds = HUGE_VAL,
                    const Words &Settings = {});
  /// Builds and runs \p Files, which are called \p Names, in a folder of their
  /// own.
  std::vector<TestRun> observe(llvm::ArrayRef<Build> Builds,
                               const Program &Files, const Words &Names);

  /// The answer that this or an earlier run has found for \p Question.
  std::string recall(llvm::StringRef Question,
                     llvm::function_ref<std::string()> Find);

  /// Returns whether there is no failure, neither \p Err nor an earlier one.
  bool goesOn(llvm::Error Err = llvm::Error::success());
  llvm::Error takeError();
  /// Whether a signal or the time limit has come.
  bool wasStopped() const;
  /// Tells the user what has been found, unless a failure makes that untrue.
  void announce(const llvm::Twine &Finding);
  /// The same for what is about to be done. --quiet silences this.
  void showProgress(const llvm::Twine &Doing);

private:
  Config C;
  Sandbox Box;
  std::string Failure;
};

} // namespace pma

#endif
