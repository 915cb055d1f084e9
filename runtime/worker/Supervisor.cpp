#include "runtime/worker/Supervisor.h"
#include "runtime/support/Clock.h"
#include "runtime/support/Descendants.h"
#include "runtime/support/Process.h"
#include "runtime/worker/TestFolder.h"
#include <cmath>
#include <csignal>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <unistd.h>

using namespace pma;

Supervisor::Supervisor(bool IsRemote, const Residents &Spared)
    : IsRemote(IsRemote), Spared(Spared) {
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  // Past `ulimit -f`, a write then fails with an error that can be told.
  signal(SIGXFSZ, SIG_IGN);
  sigset_t Awaited;
  sigemptyset(&Awaited);
  for (int Signal : {SIGCHLD, SIGINT, SIGTERM, SIGHUP, SIGPIPE})
    sigaddset(&Awaited, Signal);
  sigprocmask(SIG_BLOCK, &Awaited, nullptr);
  Signals = signalfd(-1, &Awaited, SFD_CLOEXEC | SFD_NONBLOCK);
}

void Supervisor::readSignals() {
  signalfd_siginfo Info;
  while (read(Signals, &Info, sizeof(Info)) == sizeof(Info))
    Dismissed |= Info.ssi_signo != SIGCHLD;
}

bool Supervisor::awaitOrder() {
  while (!Dismissed && waitForInput({STDIN_FILENO, Signals}, HUGE_VAL) != 0)
    readSignals();
  return !Dismissed;
}

static bool readOutput(const Watched &What, TestRun &Run) {
  char Buffer[1 << 16];
  ssize_t Size =
      What.Output < 0 ? 0 : read(What.Output, Buffer, sizeof(Buffer));
  if (Size <= 0)
    return false;
  Run.Output.append(Buffer, Size);
  if (Run.Output.size() > 2 * What.OutputBytes)
    Run.Output.erase(0, Run.Output.size() - What.OutputBytes);
  return true;
}

static bool hasPrintedEnough(const Job &Job) {
  if (Job.StopAt.empty())
    return false;
  std::string Log = readStart(Job.Log, MaxLogBytes);
  return llvm::all_of(Job.StopAt, [&](llvm::StringRef Text) {
    return llvm::StringRef(Log).contains(Text);
  });
}

static double secondsOf(timeval Time) {
  return double(Time.tv_sec) + 1e-6 * double(Time.tv_usec);
}

/// Whether the process has ended, as \p Run then tells.
static bool hasEnded(const Watched &What, TestRun &Run) {
  int Status = 0;
  rusage Used = {};
  if (wait4(What.Process, &Status, WNOHANG, &Used) == What.Process) {
    Run.How = WIFEXITED(Status) ? TestRun::Exited : TestRun::Signalled;
    Run.Code = WIFEXITED(Status) ? WEXITSTATUS(Status) : WTERMSIG(Status);
    Run.PeakBytes = std::max(Run.PeakBytes, uint64_t(Used.ru_maxrss) << 10);
    if (Expense *Spent = What.Job.Spent) {
      Spent->CPUSeconds = secondsOf(Used.ru_utime) + secondsOf(Used.ru_stime);
      Spent->Bytes = Run.PeakBytes;
    }
    return true;
  }
  if (!hasPrintedEnough(What.Job))
    return false;
  Run.How = TestRun::Signalled;
  Run.Code = SIGKILL;
  return true;
}

/// Whether the job is the candidate's own program, with no sanitizer or
/// emulator to start.
static bool isBareProgram(const Job &Job) {
  return Job.ProgramOf && !Job.ProgramOf->ReservesMemory &&
         Job.ProgramOf->Launcher.empty();
}

/// Adds what \p Now shows to the expense of \p Job, at which we last looked
/// \p Seconds ago.
static void recordExpense(const Job &Job, const Usage &Now, double Seconds) {
  if (!Job.Spent)
    return;
  Expense &Spent = *Job.Spent;
  // A process whose first thread awaits another is asleep, and yet at work.
  const bool IsIdle = !Now.IsAnyAwake && Now.TotalSeconds == Spent.CPUSeconds;
  if (Job.MostSeconds > 0 && IsIdle)
    Spent.IdleSeconds += Seconds;
  Spent.CPUSeconds = Now.TotalSeconds;
  Spent.Bytes = std::max(Spent.Bytes, Now.Bytes);
}

/// Whether the test has used too much memory or CPU time, as \p Run then tells.
static bool isPastLimit(const Watched &What, const TestRequest &Limits,
                        const Usage &Now, TestRun &Run) {
  // The limit of a program has room for the start of a sanitizer.
  constexpr double SanitizerStart = 0.03;
  Run.ProgramSeconds = std::max(Run.ProgramSeconds, Now.ProgramSeconds);
  Run.PeakBytes = std::max(Run.PeakBytes, Now.Bytes);
  if (Now.Bytes >
      (Limits.Memory.Bytes ? Limits.Memory.Bytes : mostMemoryOfMachine())) {
    Run.How = TestRun::OutOfMemory;
    return true;
  }
  Run.How = TestRun::TimedOut;
  return (Limits.BusySeconds > 0 && Now.BusiestSeconds >= Limits.BusySeconds) ||
         (Limits.ProgramSeconds > 0 &&
          Now.ProgramSeconds + (isBareProgram(What.Job) ? SanitizerStart : 0) >=
              Limits.ProgramSeconds);
}

void Supervisor::await(const Watched &What, const TestRequest &Limits,
                       TestRun &Run) {
  constexpr double BetweenReads = 0.002;
  const double BetweenLooks = Limits.ProgramSeconds == 0 ? 0.05
                              : isBareProgram(What.Job)  ? 0.005
                                                         : 0.02;
  for (double NextLook = now() + BetweenLooks; !hasEnded(What, Run);) {
    if (now() >= NextLook) {
      const Usage Now = usageOfDescendants(What.Folder, Spared.processes());
      recordExpense(What.Job, Now, BetweenLooks + now() - NextLook);
      if (isPastLimit(What, Limits, Now, Run) || What.Job.boundReached())
        return;
      NextLook = now() + BetweenLooks;
    }
    const double Deadline =
        What.Deadline + (What.Calls ? What.Calls->invested() : 0);
    Run.How = now() < Deadline ? TestRun::Cancelled : TestRun::TimedOut;
    if (Dismissed || Run.How == TestRun::TimedOut)
      return;
    std::optional<size_t> Ready = waitForInput(
        {STDIN_FILENO, Signals, What.Calls ? What.Calls->channel() : -1,
         What.Output},
        std::min(std::min(Deadline, NextLook) - now(),
                 What.Job.StopAt.empty() ? HUGE_VAL : BetweenReads));
    if (Ready == 0) {
      // The only order that can come now is to cancel.
      Order Cancel;
      Dismissed = !receiveMessage(STDIN_FILENO, Cancel);
      return;
    }
    if (Ready == 1)
      readSignals();
    if (Ready == 1 && What.Calls)
      What.Calls->reportEnds();
    if (Ready == 2 && What.Calls)
      What.Calls->answer();
    if (Ready == 3)
      readOutput(What, Run);
  }
}

/// Slurm ends a job by sending SIGTERM to each of its processes in turn. If the
/// test's turn came before ours, its ending must not be taken for a verdict.
void Supervisor::awaitOwnSignal(const TestRun &Run) {
  constexpr double Seconds = 2;
  constexpr int StatusFromShell = 128 + SIGTERM;
  const bool IsTerminated =
      (Run.How == TestRun::Signalled && Run.Code == SIGTERM) ||
      (Run.How == TestRun::Exited && Run.Code == StatusFromShell);
  const double Until = IsRemote && IsTerminated ? now() + Seconds : 0;
  for (readSignals(); !Dismissed && now() < Until; readSignals())
    waitForInput({Signals}, Until - now());
}

void Supervisor::see(const Watched &What, const TestRequest &Limits,
                     TestRun &Run) {
  await(What, Limits, Run);
  killTree(What.Process, Spared.processes());
  while (readOutput(What, Run)) {
  }
  awaitOwnSignal(Run);
}
