//===- Job.h - One process of a build ---------------------------*- C++ -*-===//

#ifndef PMA_RUNTIME_CHECK_JOB_H
#define PMA_RUNTIME_CHECK_JOB_H

#include "runtime/check/Check.h"
#include "llvm/ADT/STLFunctionalExtras.h"
#include <fstream>
#include <sstream>

namespace pma {

struct Job {
  llvm::ArrayRef<std::string> Command;
  /// The files to which its output and its errors are added.
  std::string Output, Log;
  /// Its time limit, or 0 if it has only that of the test.
  double Seconds = 0;
  /// If given, a resident copy may do it that waits where it opens this file.
  std::string ResidentAt;
  /// It is stopped once its log has all of these, if there are any.
  llvm::ArrayRef<std::string> StopAt;
  /// It serves later tests too, so its time is not this one's.
  bool IsInvestment = false;
  /// If set, the job is no compiler but the program that this build has made.
  /// It runs in a new folder below the current one.
  const Build *ProgramOf = nullptr;
  /// As in a Build.
  double MostSeconds = 0;
  uint64_t MostBytes = 0;
  /// If set, it gets what the job has taken.
  Expense *Spent = nullptr;

  /// How the job counts as having ended, if it has taken as much as it may.
  std::optional<Ending> boundReached() const {
    if (MostBytes && Spent->Bytes >= MostBytes)
      return Ending{Ending::OutOfMemory};
    if (MostSeconds > 0 && Spent->seconds() >= MostSeconds)
      return Ending{Ending::TimedOut};
    return std::nullopt;
  }
};

/// Of a file that a job has written. Nothing, if there is none.
inline std::string contentsOf(const std::string &Path) {
  return (std::ostringstream() << std::ifstream(Path).rdbuf()).str();
}

using Executor = llvm::function_ref<Ending(const Job &)>;

} // namespace pma

#endif
