//===- WorkerMain.cpp - pma-worker, which runs one test at a time ---------===//
//
// A process of its own, because it must outlive the reducer: when its input
// ends, even by a SIGKILL of the reducer, it kills the test and removes its
// folder. As a subreaper it inherits whatever a test leaves running, however
// that has detached itself.
//
//===----------------------------------------------------------------------===//

#include "runtime/check/Evaluator.h"
#include "runtime/exec/Protocol.h"
#include "runtime/resident/Residents.h"
#include "runtime/support/Clock.h"
#include "runtime/support/Descendants.h"
#include "runtime/support/Process.h"
#include <cmath>
#include <csignal>
#include <fcntl.h>
#include <filesystem>
#include <fstream>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <unistd.h>

using namespace pma;
namespace fs = std::filesystem;

static void removeTree(const fs::path &Folder) {
  std::error_code Failed;
  fs::remove_all(Folder, Failed);
  if (!Failed)
    return;
  // The test has taken away permissions.
  fs::permissions(Folder, fs::perms::owner_all, Failed);
  for (fs::recursive_directory_iterator I(Folder, Failed), End; I != End;
       I.increment(Failed))
    if (fs::is_directory(I->symlink_status(Failed)))
      fs::permissions(I->path(), fs::perms::owner_all, Failed);
  fs::remove_all(Folder, Failed);
}

static std::string readStart(const fs::path &File, size_t MaxBytes) {
  std::error_code Failed;
  uintmax_t Size = fs::file_size(File, Failed);
  std::string Text(Failed ? 0 : std::min<uintmax_t>(Size, MaxBytes), '\0');
  std::ifstream(File, std::ios::binary)
      .read(Text.data(), std::streamsize(Text.size()));
  return Text;
}

static fs::path scratchFolder() {
  const char *Temporary = getenv("TMPDIR");
  std::error_code Ignored;
  return fs::absolute(Temporary && *Temporary ? Temporary : "/tmp", Ignored);
}

namespace {

class Worker {
public:
  explicit Worker(TestSetup Setup) : Setup(std::move(Setup)) {
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    sigset_t Watched;
    sigemptyset(&Watched);
    for (int Signal : {SIGCHLD, SIGINT, SIGTERM, SIGHUP, SIGPIPE})
      sigaddset(&Watched, Signal);
    sigprocmask(SIG_BLOCK, &Watched, nullptr);
    Signals = signalfd(-1, &Watched, SFD_CLOEXEC | SFD_NONBLOCK);
  }

  void serve() {
    while (!Dismissed) {
      std::optional<size_t> Ready = waitForInput({STDIN_FILENO, Signals}, 3600);
      Order O;
      if (Ready == 1)
        readSignals();
      else if (Ready == 0 && !receiveMessage(STDIN_FILENO, O))
        return;
      else if (Ready == 0 && !O.Cancel)
        answer(O);
    }
  }

private:
  static constexpr size_t MaxLogBytes = 1 << 18, MaxProfileBytes = 1 << 26;

  void answer(const Order &O) {
    TestRun Run;
    Run.Id = O.Id;
    std::string Root = Scratch / "pma-XXXXXX";
    if (!mkdtemp(Root.data())) {
      refuse(Run, "cannot make a folder in '" + Scratch.string() + "'", errno);
    } else {
      fs::path Profile = fs::path(Root) / "profile";
      if (O.Request.WantsProfile)
        setenv("PMA_PROFILE", Profile.c_str(), 1);
      if (enter(Root, O, Run))
        execute(O.Request, Root, Run);
      if (O.Request.WantsProfile) {
        Run.Profile = readStart(Profile, MaxProfileBytes);
        unsetenv("PMA_PROFILE");
      }
      if (O.Request.WantsDiagnostics && Run.How == TestRun::Exited)
        inspect(fs::path(Root) / "test", O, Run);
      if (Run.How != TestRun::NotStarted)
        Run.Output =
            llvm::StringRef(Run.Output).take_back(O.Request.OutputBytes).str();
      if (!Setup.KeepFolders)
        removeTree(Root);
    }
    if (!Dismissed)
      sendMessage(STDOUT_FILENO, Run);
  }

  /// Reads what the test has printed, and what it has left in \p Folder.
  void inspect(const fs::path &Folder, const Order &O, TestRun &Run) const {
    constexpr size_t MaxFiles = 32;
    std::vector<fs::path> Left;
    std::error_code Failed;
    for (fs::directory_iterator I(Folder, Failed), End;
         I != End && Left.size() < MaxFiles; I.increment(Failed))
      if (fs::is_regular_file(I->symlink_status(Failed)) &&
          !llvm::is_contained(Setup.Paths, I->path().filename().string()))
        Left.push_back(I->path());
    llvm::sort(Left);
    std::string Logs = Run.Output;
    for (const fs::path &File : Left)
      if (readStart(File, 4) != "\177ELF")
        Logs += "\n" + readStart(File, MaxLogBytes);
      else
        Run.Linked |= access(File.c_str(), X_OK) == 0;
    Program Text;
    for (const std::string &File : O.Files)
      Text.addFile(File);
    Run.Diagnostics = readDiagnostics(Logs, Text, Setup.Paths);
  }

  static bool refuse(TestRun &Run, const std::string &What, int Reason) {
    Run.How = TestRun::NotStarted;
    Run.Code = Reason;
    Run.Output = What + ": " + strerror(Reason);
    return false;
  }

  /// Makes the test's folder, holding only the files, and its TMPDIR.
  bool enter(const fs::path &Root, const Order &O, TestRun &Run) const {
    std::error_code Failed;
    fs::path Folder = Setup.SharedFolder.empty() ? Root / "test"
                                                 : fs::path(Setup.SharedFolder);
    fs::create_directory(Folder, Failed);
    for (size_t I = 0; I < std::min(O.Files.size(), Setup.Paths.size()); ++I) {
      fs::path Path = Folder / Setup.Paths[I];
      fs::create_directories(Path.parent_path(), Failed);
      std::ofstream File(Path, std::ios::binary);
      File << O.Files[I];
      File.close();
      if (!File)
        return refuse(Run, "cannot write '" + Path.string() + "'", errno);
      fs::permissions(Path, fs::perms(Setup.Modes[I]), Failed);
    }
    if (!fs::create_directory(Root / "tmp", Failed) || chdir(Folder.c_str()))
      return refuse(Run, "cannot enter '" + Folder.string() + "'", errno);
    setenv("PWD", Folder.c_str(), 1);
    for (const char *Name : {"TMPDIR", "TMP", "TEMP"})
      setenv(Name, (Root / "tmp").c_str(), 1);
    return true;
  }

  void execute(const TestRequest &Request, const fs::path &Root, TestRun &Run) {
    std::error_code Ignored;
    RealRoot = fs::canonical(Root, Ignored);
    double Start = now(), CPUBefore = cpuSeconds(RUSAGE_CHILDREN);
    if (Request.Checks.empty())
      runCommand(Request, Run);
    else
      runChecks(Request, Run);
    Run.Seconds = now() - Start - std::exchange(Invested, 0);
    Run.CPUSeconds = cpuSeconds(RUSAGE_CHILDREN) - CPUBefore;
  }

  void runCommand(const TestRequest &Request, TestRun &Run) {
    Words Command = Setup.Command;
    if (!Request.Argument.empty())
      Command.push_back(Request.Argument);
    OutputKept = std::max<size_t>(Request.OutputBytes,
                                  Request.WantsDiagnostics ? MaxLogBytes : 0);
    int Pipe[2] = {-1, -1};
    if (OutputKept && pipe2(Pipe, O_CLOEXEC) == 0)
      fcntl(Pipe[0], F_SETFL, O_NONBLOCK);
    if (pid_t Test = start(Command, Pipe[1], Pipe[1], Run)) {
      supervise(Test, Request, now() + Request.Seconds, Pipe[0], Run);
      killTree(Test, Compilers.processes());
      while (readOutput(Pipe[0], Run)) {
      }
    }
    for (int End : Pipe)
      if (End >= 0)
        close(End);
  }

  /// Runs one process of the test \p Run, which must end by \p Deadline.
  builtin::Ending runJob(const builtin::Job &Job, const TestRequest &Request,
                         double Deadline, TestRun &Run) {
    using builtin::Ending;
    // Nothing starts once the test as a whole has been stopped.
    if (Run.How != TestRun::Exited)
      return {Ending::TimedOut};
    double Start = now(),
           OwnDeadline = Job.Seconds > 0 ? Start + Job.Seconds : HUGE_VAL;
    pid_t Child = start(Job, Run);
    if (!Child)
      return {Ending::NotStarted};
    TestRun Step;
    supervise(Child, Request, std::min(Deadline, OwnDeadline), -1, Step, Job);
    killTree(Child, Compilers.processes());
    Invested += Job.IsInvestment ? now() - Start : 0;
    Run.ProgramSeconds = std::max(Run.ProgramSeconds, Step.ProgramSeconds);
    if (Step.How == TestRun::Exited || Step.How == TestRun::Signalled)
      return {Step.How == TestRun::Exited ? Ending::Exited : Ending::Signalled,
              Step.Code};
    if (Step.How == TestRun::Cancelled || now() < OwnDeadline)
      Run.How = Step.How;
    return {Ending::TimedOut};
  }

  void runChecks(const TestRequest &Request, TestRun &Run) {
    // An investment has a limit of its own, as a multiple of the test's.
    constexpr double InvestmentSlack = 4;
    double Deadline = now() + Request.Seconds;
    auto Execute = [&](const builtin::Job &Job) {
      return runJob(Job, Request,
                    Job.IsInvestment ? now() + InvestmentSlack * Request.Seconds
                                     : Deadline + Invested,
                    Run);
    };
    builtin::Evaluation Result =
        builtin::evaluate(Request.Checks, Execute, Headers);
    Run.UsedPrecompiled = Headers.takeWasUsed();
    Run.FailedCheck = Result.Failed;
    Run.Code = Result.Failed.has_value();
    if (Result.Failed)
      Run.Compiled = Result.Seen.Compile.succeeded();
    if (Request.OutputBytes)
      Run.Seen = std::move(Result.Seen);
  }

  /// Returns 0 if \p Job cannot be started, and then its log says why.
  pid_t start(const builtin::Job &Job, TestRun &Run) {
    if (!Job.ResidentAt.empty()) {
      if (pid_t Copy = Compilers.start(Job))
        return Copy;
      Run.LacksResident = true;
    }
    constexpr int Flags = O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC;
    int Out = open(Job.Output.c_str(), Flags, 0644),
        Err = open(Job.Log.c_str(), Flags, 0644);
    TestRun Refusal;
    pid_t Child = start(Job.Command.vec(), Out, Err, Refusal);
    if (!Child)
      dprintf(Err, "%s\n", Refusal.Output.c_str());
    close(Out);
    close(Err);
    return Child;
  }

  /// Returns 0 if \p Command cannot be started.
  static pid_t start(Words Command, int Out, int Err, TestRun &Run) {
    std::string Name = Command.front();
    pid_t Child = 0;
    int Reason = spawn(Command, -1, Out, Err, Child);
    if (Reason == ENOEXEC && readStart(Name, 4) != "\177ELF") {
      // A script without #! is for sh, as in any shell.
      Command.insert(Command.begin(), {"/bin/sh", "-c", R"(exec "$0" "$@")"});
      Reason = spawn(Command, -1, Out, Err, Child);
    }
    return Reason ? refuse(Run, "cannot run '" + Name + "'", Reason) : Child;
  }

  void supervise(pid_t Test, const TestRequest &Request, double Deadline,
                 int Output, TestRun &Run, const builtin::Job &Job = {}) {
    // The limit of a program has room for the start of a sanitizer.
    constexpr double BetweenReads = 0.002, SanitizerStart = 0.03;
    const double BetweenLooks = Job.IsBareProgram ? 0.005 : 0.02,
                 ProgramLimit = Request.ProgramSeconds -
                                (Job.IsBareProgram ? SanitizerStart : 0);
    double NextLook =
        Request.ProgramSeconds > 0 ? now() + BetweenLooks : Deadline;
    for (;;) {
      int Status = 0;
      if (waitpid(Test, &Status, WNOHANG) == Test) {
        Run.How = WIFEXITED(Status) ? TestRun::Exited : TestRun::Signalled;
        Run.Code = WIFEXITED(Status) ? WEXITSTATUS(Status) : WTERMSIG(Status);
        return;
      }
      if (hasPrintedEnough(Job)) {
        Run.How = TestRun::Signalled;
        Run.Code = SIGKILL;
        return;
      }
      if (Request.ProgramSeconds > 0 && now() >= NextLook) {
        Run.ProgramSeconds =
            std::max(Run.ProgramSeconds, longestRunBelow(RealRoot));
        NextLook = now() + BetweenLooks;
        if (Run.ProgramSeconds >= ProgramLimit)
          Deadline = 0;
      }
      Run.How = now() < Deadline ? TestRun::Cancelled : TestRun::TimedOut;
      if (Dismissed || Run.How == TestRun::TimedOut)
        return;
      std::optional<size_t> Ready =
          waitForInput({STDIN_FILENO, Signals, Output},
                       std::min(std::min(Deadline, NextLook) - now(),
                                Job.StopAt.empty() ? HUGE_VAL : BetweenReads));
      if (Ready == 0) {
        // The only order that can come now is to cancel.
        Order O;
        Dismissed = !receiveMessage(STDIN_FILENO, O);
        return;
      }
      if (Ready == 1)
        readSignals();
      if (Ready == 2)
        readOutput(Output, Run);
    }
  }

  static bool hasPrintedEnough(const builtin::Job &Job) {
    if (Job.StopAt.empty())
      return false;
    std::string Log = readStart(Job.Log, MaxLogBytes);
    return llvm::all_of(Job.StopAt, [&](llvm::StringRef Text) {
      return llvm::StringRef(Log).contains(Text);
    });
  }

  bool readOutput(int FD, TestRun &Run) const {
    char Buffer[1 << 16];
    ssize_t Size = FD < 0 ? 0 : read(FD, Buffer, sizeof(Buffer));
    if (Size <= 0)
      return false;
    Run.Output.append(Buffer, Size);
    if (Run.Output.size() > 2 * OutputKept)
      Run.Output.erase(0, Run.Output.size() - OutputKept);
    return true;
  }

  void readSignals() {
    signalfd_siginfo Info;
    while (read(Signals, &Info, sizeof(Info)) == sizeof(Info))
      Dismissed |= Info.ssi_signo != SIGCHLD;
  }

  TestSetup Setup;
  fs::path Scratch = scratchFolder();
  builtin::Precompiler Headers{Scratch};
  Residents Compilers;
  /// The folder of the running test, with links resolved.
  std::string RealRoot;
  int Signals = -1;
  size_t OutputKept = 0;
  /// What the running test has spent for the sake of later ones, in seconds.
  double Invested = 0;
  bool Dismissed = false;
};

} // namespace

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
  TestSetup Setup;
  if (!receiveMessage(STDIN_FILENO, Setup))
    return 1;
  if (Setup.IsRemote)
    sendMessage(STDOUT_FILENO, TestRun());
  Worker(std::move(Setup)).serve();
  return 0;
}
