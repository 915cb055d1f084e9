//===- Starter.h - Starts the processes of a test ---------------*- C++ -*-===//

#ifndef PMA_RUNTIME_WORKER_STARTER_H
#define PMA_RUNTIME_WORKER_STARTER_H

#include "runtime/check/Job.h"
#include "runtime/exec/Workers.h"
#include "runtime/resident/Residents.h"
#include "runtime/worker/Confinement.h"

namespace pma {

/// The folder, below the test's, in which a program that was built runs.
constexpr const char *ProgramFolder = "run";

/// Each function returns the new child of this process, or 0 if there is none.
class Starter {
public:
  explicit Starter(Residents &Compilers) : Compilers(Compilers) {}

  /// Starts the user's own test, which has all of the user's rights. If it
  /// cannot, \p Run says why.
  static pid_t startTest(const Words &Command, int Output,
                         const SpawnOptions &Options, TestRun &Run);
  /// Starts a compiler or a program, within its limits. If the command is at
  /// fault, the job's log says why. For any other failure, \p Run does.
  pid_t startJob(const Job &Job, MemoryLimit Memory, TestRun &Run);

private:
  pid_t startResident(const Job &Job, int Out, int Err);
  int startCompiler(const Job &Job, MemoryLimit Memory, int Out, int Err,
                    pid_t &Child, TestRun &Run);
  int startProgram(const Job &Job, int Out, int Err, pid_t &Child,
                   TestRun &Run);

  Residents &Compilers;
  /// Made for the first program.
  std::optional<Confinement> Walls;
};

} // namespace pma

#endif
