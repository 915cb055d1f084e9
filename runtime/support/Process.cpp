#include "runtime/support/Process.h"
#include "runtime/support/Errors.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Program.h"
#include <cmath>
#include <csignal>
#include <fcntl.h>
#include <poll.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

using namespace llvm;
using namespace pma;

std::vector<std::string> pma::ownEnvironment() {
  std::vector<std::string> Settings;
  for (char **Each = environ; *Each; ++Each)
    Settings.emplace_back(*Each);
  return Settings;
}

static std::vector<char *> pointersTo(ArrayRef<std::string> Strings) {
  std::vector<char *> Pointers;
  for (const std::string &Each : Strings)
    Pointers.push_back(const_cast<char *>(Each.c_str()));
  Pointers.push_back(nullptr);
  return Pointers;
}

/// Gives a new child its session, signals and standard streams. Returns 0 or an
/// errno.
static int detach(ArrayRef<int> Streams) {
  setsid();
  for (int Signal = 1; Signal < NSIG; ++Signal)
    signal(Signal, SIG_DFL);
  for (auto [Target, Stream] : enumerate(Streams)) {
    int Source = Stream < 0 ? open("/dev/null", O_RDWR | O_CLOEXEC) : Stream;
    if (dup2(Source, int(Target)) < 0 || fcntl(int(Target), F_SETFD, 0))
      return errno;
  }
  sigset_t None;
  sigemptyset(&None);
  return sigprocmask(SIG_SETMASK, &None, nullptr);
}

int pma::spawn(ArrayRef<std::string> Argv, int In, int Out, int Err,
               pid_t &Child, const SpawnOptions &Options) {
  ErrorOr<std::string> Path = Argv.front().empty()
                                  ? std::errc::no_such_file_or_directory
                                  : sys::findProgramByName(Argv.front());
  if (!Path)
    return Path.getError().value();
  const std::vector<char *> Arguments = pointersTo(Argv),
                            Settings = pointersTo(Options.Environment.value_or(
                                ArrayRef<std::string>()));
  // No handler of ours may run in the child, which shares our memory.
  sigset_t All, Before;
  sigfillset(&All);
  sigprocmask(SIG_SETMASK, &All, &Before);
  // Unlike posix_spawn, vfork lets the child limit and confine itself.
  volatile int Reason = 0;
  pid_t Started = vfork(); // NOLINT(bugprone-unsafe-functions)
  if (Started == 0) {
    int Failed = detach({In, Out, Err});
    if (!Failed && Options.Prepare)
      Failed = Options.Prepare();
    if (!Failed)
      execve(Path->c_str(), Arguments.data(),
             Options.Environment ? Settings.data() : environ);
    Reason = Failed ? Failed : errno;
    _exit(EXIT_FAILURE);
  }
  if (Started < 0)
    Reason = errno;
  else if (Reason)
    waitpid(Started, nullptr, 0);
  else
    Child = Started;
  sigprocmask(SIG_SETMASK, &Before, nullptr);
  return Reason;
}

Expected<std::unique_ptr<Helper>> Helper::start(ArrayRef<std::string> Argv,
                                                int Err,
                                                const SpawnOptions &Options) {
  int Ends[2];
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, Ends))
    return failure("cannot open a channel", errnoAsErrorCode());
  pid_t Child = 0;
  int Status = spawn(Argv, Ends[1], Ends[1], Err, Child, Options);
  close(Ends[1]);
  if (Status) {
    close(Ends[0]);
    return failure("cannot start '" + Argv.front() + "'",
                   std::error_code(Status, std::generic_category()));
  }
  return std::unique_ptr<Helper>(new Helper(Child, Ends[0]));
}

Helper::~Helper() {
  close(Channel);
  while (waitpid(Child, nullptr, 0) < 0 && errno == EINTR) {
  }
}

void Helper::kill() const { ::kill(Child, SIGKILL); }

void Helper::terminate() const { ::kill(Child, SIGTERM); }

std::string pma::describeLimits() {
  std::string Notes;
  for (auto [Resource, Limits] :
       {std::pair(RLIMIT_AS, "-v` limits memory"),
        {RLIMIT_DATA, "-d` limits memory"},
        {RLIMIT_FSIZE, "-f` limits the size of files"}})
    if (rlimit Limit{};
        !getrlimit(Resource, &Limit) && Limit.rlim_cur != RLIM_INFINITY)
      Notes += formatv("\nnote: `ulimit {0} to {1} KiB, which may be the cause",
                       Limits, Limit.rlim_cur >> 10);
  return Notes;
}

static volatile std::sig_atomic_t Interrupt = 0;

static int ForcedStatus = 0;
static std::optional<termios> FirstTerminalMode;

/// This loses nothing that SIGKILL would not, which all our files must survive.
static void exitAtOnce(int) {
  constexpr StringRef Farewell = "\npma-reduce: interrupted\n";
  if (FirstTerminalMode && tcgetpgrp(STDIN_FILENO) == getpgrp())
    tcsetattr(STDIN_FILENO, TCSANOW, &*FirstTerminalMode);
  if (pollfd Errors{STDERR_FILENO, POLLOUT, 0}; poll(&Errors, 1, 0) == 1)
    std::ignore = write(STDERR_FILENO, Farewell.data(), Farewell.size());
  _exit(ForcedStatus ? ForcedStatus : 128 + Interrupt);
}

static void noteInterrupt(int Signal) {
  // A run must end within two seconds, and freeing its memory takes time too.
  constexpr itimerval Grace{.it_value = {.tv_sec = 1, .tv_usec = 500000}};
  if (!Interrupt)
    setitimer(ITIMER_REAL, &Grace, nullptr);
  Interrupt = Signal;
}

void pma::catchInterrupts(int Status) {
  ForcedStatus = Status;
  if (termios Mode = {};
      tcgetpgrp(STDIN_FILENO) == getpgrp() && !tcgetattr(STDIN_FILENO, &Mode))
    FirstTerminalMode = Mode;
  signal(SIGALRM, exitAtOnce);
  struct sigaction Action = {};
  Action.sa_handler = noteInterrupt;
  for (int Signal : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction Old = {};
    sigaction(Signal, nullptr, &Old);
    // Under nohup a hang-up stays ignored.
    if (Signal != SIGHUP || Old.sa_handler != SIG_IGN)
      sigaction(Signal, &Action, nullptr);
  }
}

int pma::interruptingSignal() { return Interrupt; }

std::optional<size_t> pma::waitForInput(ArrayRef<int> Descriptors,
                                        double Seconds) {
  std::vector<pollfd> Polls;
  for (int FD : Descriptors)
    Polls.push_back({FD, POLLIN, 0});
  int Milliseconds = int(std::ceil(std::clamp(Seconds, 0.0, 3600.0) * 1000));
  if (poll(Polls.data(), Polls.size(), Milliseconds) > 0)
    for (size_t I = 0; I < Polls.size(); ++I)
      if (Polls[I].revents)
        return I;
  return std::nullopt;
}
