//===- Workers.h - Where tests run ------------------------------*- C++ -*-===//

#ifndef PMA_RUNTIME_EXEC_WORKERS_H
#define PMA_RUNTIME_EXEC_WORKERS_H

#include "runtime/check/Check.h"
#include "runtime/support/Memory.h"
#include "runtime/text/Diagnostic.h"
#include "llvm/Support/Error.h"
#include <memory>
#include <optional>

namespace pma {

using TestId = uint64_t;

/// How one run of the test ended.
struct TestRun {
  enum Kind : uint8_t {
    Exited,
    Signalled,
    TimedOut,
    Cancelled,
    NotStarted,
    OutOfMemory
  };

  TestId Id = 0;
  Kind How = Exited;
  /// The exit status or the signal.
  int Code = 0;
  double Seconds = 0;
  double CPUSeconds = 0;
  /// The end of what it printed, if asked for; or why it could not be run.
  std::string Output;
  /// Whether a rejected candidate compiled, if the test can tell.
  std::optional<bool> Compiled;
  /// If asked for, what it said about the files: in its output, or in the logs
  /// that it left in its folder.
  std::vector<Diagnostic> Diagnostics;
  /// If those were asked for, whether it left an executable there.
  bool Linked = false;
  /// What was written to the file $PMA_PROFILE, if asked for.
  std::string Profile;
  /// If they were watched, the most CPU time seen of a program that it built.
  double ProgramSeconds = 0;
  /// Of a request with checks: the place of the one that failed; and, if output
  /// was asked for, what the last build did.
  std::optional<uint32_t> FailedCheck;
  Observation Seen;
  /// A compiler that was to stay resident was started afresh instead. Of a
  /// script, all were.
  bool LacksResident = false;
  /// A build had a precompiled header; a compile of the script was left out.
  bool UsedPrecompiled = false, SkippedGuard = false;
  /// The most memory that it was seen to hold.
  uint64_t PeakBytes = 0;

  bool passed() const { return How == Exited && Code == 0; }
};

struct TestRequest {
  double Seconds = 0;
  /// How much of the end of the output to keep.
  uint32_t OutputBytes = 0;
  /// One more word for the test's command, unless empty.
  std::string Argument;
  bool WantsDiagnostics = false, WantsProfile = false;
  /// If set, the programs that the test builds are watched, and it is cut off
  /// once one of them has used this much CPU time.
  double ProgramSeconds = 0;
  /// If there are any, these are the test, and the command is not run.
  std::vector<Check> Checks;
  /// If set, it is cut off once any one process has used this much CPU time.
  double BusySeconds = 0;
  MemoryLimit Memory;
  /// The compilers that the command starts stay resident, where they can.
  bool KeepsCompilers = false;
  /// Our parser has accepted the candidate. So with KeepsCompilers, a compile
  /// that only has to succeed is left out, and a pass is provisional.
  bool SkipsGuards = false;
};

/// Runs tests, each on a slot of its own.
class Workers {
public:
  virtual ~Workers() = default;

  virtual unsigned slots() const = 0;
  /// A slot must be free. Every test started is returned once by wait.
  virtual llvm::Error start(TestId Id, std::shared_ptr<const Program> Candidate,
                            TestRequest Request) = 0;
  virtual void cancel(TestId Id) = 0;
  /// Nothing, if no test ends within \p Seconds.
  virtual llvm::Expected<std::optional<TestRun>> wait(double Seconds) = 0;
};

/// The test and the folder that it expects.
struct TestSetup {
  std::vector<std::string> Command;
  /// For each file of the program, its relative path and permissions.
  std::vector<std::string> Paths;
  std::vector<uint32_t> Modes;
  /// Leave each test's folder behind.
  bool KeepFolders = false;
  /// If given, the test runs here instead, and no file is written for it.
  std::string SharedFolder;
  /// The workers' command is a cluster's launcher, which may keep them waiting.
  /// Only those that have come count as slots.
  bool IsRemote = false;
};

/// Slots served by resident processes, each started as \p WorkerCommand.
std::unique_ptr<Workers> makeWorkerPool(std::vector<std::string> WorkerCommand,
                                        TestSetup Setup, unsigned Slots);

} // namespace pma

#endif
