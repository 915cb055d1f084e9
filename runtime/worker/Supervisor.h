//===- Supervisor.h - Waits for a process, within limits --------*- C++ -*-===//

#ifndef PMA_RUNTIME_WORKER_SUPERVISOR_H
#define PMA_RUNTIME_WORKER_SUPERVISOR_H

#include "runtime/check/Job.h"
#include "runtime/exec/Workers.h"
#include "runtime/worker/Switchboard.h"

namespace pma {

/// One process of a test, and what bounds it.
struct Watched {
  pid_t Process = 0;
  double Deadline = 0;
  /// The real path of the test's folder.
  std::string Folder;
  /// If given, a pipe of which the last OutputBytes are kept.
  int Output = -1;
  size_t OutputBytes = 0;
  /// Empty, unless the process is a job of a built-in test.
  pma::Job Job;
  /// If given, the process is a script whose compiles are served here.
  Switchboard *Calls = nullptr;
};

class Supervisor {
public:
  /// Makes this process inherit orphans, and takes over its signals.
  /// The \p Spared processes are no part of any test.
  Supervisor(bool IsRemote, const Residents &Spared);

  /// Waits until an order can be read. Returns false once the worker is to end.
  bool awaitOrder();
  /// Waits until the process ends, passes a limit or is cancelled, and then
  /// kills all that it has started. \p Run gets the outcome.
  void see(const Watched &What, const TestRequest &Limits, TestRun &Run);
  /// Whether the reducer has gone, or a signal has asked the worker to end.
  bool isDismissed() const { return Dismissed; }

private:
  void await(const Watched &What, const TestRequest &Limits, TestRun &Run);
  void readSignals();
  void awaitOwnSignal(const TestRun &Run);

  const bool IsRemote;
  const Residents &Spared;
  int Signals = -1;
  bool Dismissed = false;
};

} // namespace pma

#endif
