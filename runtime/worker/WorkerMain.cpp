//===- WorkerMain.cpp - pma-worker, which runs one test at a time ---------===//
//
// A process of its own, because it must outlive the reducer: when its input
// ends, even by a SIGKILL of the reducer, it kills the test and removes its
// folder. As a subreaper it inherits whatever a test leaves running, however
// that has detached itself.
//
//===----------------------------------------------------------------------===//

#include "runtime/check/Evaluator.h"
#include "runtime/support/Clock.h"
#include "runtime/worker/Starter.h"
#include "runtime/worker/Supervisor.h"
#include "runtime/worker/TestFolder.h"
#include <csignal>
#include <fcntl.h>
#include <sys/prctl.h>
#include <unistd.h>

using namespace pma;

namespace {

class Worker {
public:
  explicit Worker(TestSetup Setup) : Setup(std::move(Setup)) {}

  void serve() {
    for (Order O; Watch.awaitOrder() && receiveMessage(STDIN_FILENO, O);) {
      if (O.Cancel)
        continue;
      TestRun Run = answer(O);
      if (!Watch.isDismissed())
        sendMessage(STDOUT_FILENO, Run);
    }
  }

private:
  TestRun answer(const Order &O) {
    TestRun Run{O.Id};
    TestFolder Folder(Setup, O);
    // A resident serves only the folder in which it has started.
    if (!Folder.enter(Scratch, O.Request.KeepsCompilers ? RootOfResidents : "",
                      Run))
      return Run;
    Root = Folder.root();
    if (O.Request.KeepsCompilers)
      RootOfResidents = Root;
    double Start = now(), CPUBefore = cpuSeconds(RUSAGE_CHILDREN);
    if (O.Request.Checks.empty())
      runCommand(O.Request, Run);
    else
      runChecks(O.Request, referenceFor(O), Run);
    Run.Seconds = now() - Start - std::exchange(Invested, 0);
    Run.CPUSeconds = cpuSeconds(RUSAGE_CHILDREN) - CPUBefore;
    Folder.inspect(Run);
    if (Run.How != TestRun::NotStarted)
      Run.Output =
          llvm::StringRef(Run.Output).take_back(O.Request.OutputBytes).str();
    return Run;
  }

  void runCommand(const TestRequest &Request, TestRun &Run) {
    Words Command = Setup.Command;
    if (!Request.Argument.empty())
      Command.push_back(Request.Argument);
    size_t OutputBytes = std::max<size_t>(
        Request.OutputBytes, Request.WantsDiagnostics ? MaxLogBytes : 0);
    int Pipe[2] = {-1, -1};
    if (OutputBytes && pipe2(Pipe, O_CLOEXEC) == 0)
      fcntl(Pipe[0], F_SETFL, O_NONBLOCK);
    const Words Settings = Request.KeepsCompilers ? Calls.open(Request, Pipe[1])
                                                  : ownEnvironment();
    if (pid_t Test = Starter::startTest(Command, Pipe[1], {Settings}, Run))
      Watch.see({.Process = Test,
                 .Deadline = now() + Request.Seconds,
                 .Folder = Root,
                 .Output = Pipe[0],
                 .OutputBytes = OutputBytes,
                 .Calls = Request.KeepsCompilers ? &Calls : nullptr},
                Request, Run);
    if (Request.KeepsCompilers) {
      Calls.close(Run);
      Invested = Calls.invested();
    }
    for (int End : Pipe)
      if (End >= 0)
        close(End);
  }

  /// Runs one process of the test \p Run, which must end by \p Deadline.
  Ending runJob(const Job &Job, const TestRequest &Request, double Deadline,
                TestRun &Run) {
    // Nothing starts once the test as a whole has been stopped.
    if (Run.How != TestRun::Exited)
      return {Ending::TimedOut};
    double Start = now(),
           OwnDeadline = Job.Seconds > 0 ? Start + Job.Seconds : HUGE_VAL;
    pid_t Child = Processes.startJob(Job, Request.Memory, Run);
    if (!Child)
      return {Ending::NotStarted};
    TestRun Step;
    Watch.see({.Process = Child,
               .Deadline = std::min(Deadline, OwnDeadline),
               .Folder = Root,
               .Job = Job},
              Request, Step);
    Invested += Job.IsInvestment ? now() - Start : 0;
    Run.ProgramSeconds = std::max(Run.ProgramSeconds, Step.ProgramSeconds);
    Run.PeakBytes = std::max(Run.PeakBytes, Step.PeakBytes);
    if (std::optional<Ending> AtBound = Job.boundReached())
      return *AtBound;
    // A request for more than the machine has fails before any of it is used.
    if (Job.MostBytes && !Step.passed() &&
        showsLackOfMemory(readStart(Job.Log, MaxLogBytes)))
      return {Ending::OutOfMemory};
    // A compiler that aborts at our own limit must not pass for the bug.
    if (Request.Memory.IsHard && !Job.ProgramOf && !Step.passed() &&
        showsLackOfMemory(readStart(Job.Log, MaxLogBytes)))
      Step.How = TestRun::OutOfMemory;
    if (Step.How == TestRun::Exited || Step.How == TestRun::Signalled)
      return {Step.How == TestRun::Exited ? Ending::Exited : Ending::Signalled,
              Step.Code};
    if (Step.How != TestRun::TimedOut || now() < OwnDeadline)
      Run.How = Step.How;
    return {Step.How == TestRun::OutOfMemory ? Ending::OutOfMemory
                                             : Ending::TimedOut};
  }

  /// Guards come one by one, each to be compared with the same good build. That
  /// is made once for all of them.
  Observation &referenceFor(const Order &O) {
    const Check &First = O.Request.Checks.front();
    Words Question = O.Files;
    llvm::append_range(Question, First.Reference.Command);
    if (O.Request.Checks.size() > 1 || First.Wants != Expect::SameBehaviour ||
        Question != LastQuestion || !LastReference.hasExited())
      LastReference = {};
    LastQuestion =
        First.Reference.Quick == Shortcuts() ? std::move(Question) : Words();
    return LastReference;
  }

  void runChecks(const TestRequest &Request, Observation &Reference,
                 TestRun &Run) {
    // An investment has a limit of its own, as a multiple of the test's.
    constexpr double InvestmentSlack = 4;
    double Deadline = now() + Request.Seconds;
    auto Execute = [&](const Job &Job) {
      return runJob(Job, Request,
                    Job.IsInvestment ? now() + InvestmentSlack * Request.Seconds
                                     : Deadline + Invested,
                    Run);
    };
    Evaluation Result = evaluate(Request.Checks, Execute, Headers, Reference);
    Run.UsedPrecompiled = Headers.takeWasUsed();
    Run.FailedCheck = Result.Failed;
    Run.Code = Result.Failed.has_value();
    if (Result.Failed)
      Run.Compiled = Result.Seen.hasCompiled();
    if (Request.OutputBytes)
      Run.Seen = std::move(Result.Seen);
  }

  TestSetup Setup;
  Residents Compilers;
  Supervisor Watch{Setup.IsRemote, Compilers};
  std::filesystem::path Scratch = scratchFolder();
  Precompiler Headers{Scratch};
  /// The files and the command of the last good build, and what that did.
  Words LastQuestion;
  Observation LastReference;
  Starter Processes{Compilers};
  Switchboard Calls{Compilers};
  /// The folder of the running test, and that of the last script which has kept
  /// its compilers.
  std::string Root, RootOfResidents;
  /// What the running test has spent for the sake of later ones, in seconds.
  double Invested = 0;
};

} // namespace

/// `--confine [WRITABLE...] -- COMMAND...` runs a program for test.sh. The
/// modes `--confine-build` and `--confine-check` run those commands of a
/// project.
static int confine(llvm::StringRef Mode, char **Arguments) {
  constexpr int CannotRun = 127;
  Words Writable;
  for (; Arguments[1] && llvm::StringRef(*Arguments) != "--"; ++Arguments)
    Writable.emplace_back(*Arguments);
  if (int Reason = Mode == "--confine"
                       ? Confinement().enter(Writable)
                       : confineProject(Writable, /*IsOffline=*/Mode ==
                                                      "--confine-check"))
    fprintf(stderr, "%s\n", Confinement::explain(Reason).c_str());
  else if (Arguments[1])
    execvp(Arguments[1], Arguments + 1);
  return CannotRun;
}

/// `--tie COMMAND...` becomes a launcher that gets SIGTERM when the reducer
/// ends in any way, and so leaves nothing in a cluster's queue.
static int tie(char **Command) {
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  execvp(Command[0], Command);
  return 127;
}

int main(int Count, char **Arguments) {
  if (Count > 2 && llvm::StringRef(Arguments[1]) == "--tie")
    return tie(Arguments + 2);
  if (Count > 2 && llvm::StringRef(Arguments[1]).starts_with("--confine"))
    return confine(Arguments[1], Arguments + 2);
  if (Count == 2 && llvm::StringRef(Arguments[1]) == "--can-mount")
    return !canMountReadOnly();
  TestSetup Setup;
  if (!receiveMessage(STDIN_FILENO, Setup))
    return 1;
  if (Setup.IsRemote)
    sendMessage(STDOUT_FILENO, TestRun());
  Worker(std::move(Setup)).serve();
  return 0;
}
