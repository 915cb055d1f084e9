#include "runtime/support/Process.h"
#include "runtime/support/Errors.h"
#include <cmath>
#include <csignal>
#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

using namespace llvm;
using namespace pma;

int pma::spawn(ArrayRef<std::string> Argv, int In, int Out, int Err,
               pid_t &Child) {
  posix_spawn_file_actions_t Actions;
  posix_spawn_file_actions_init(&Actions);
  int Target = 0;
  for (int Source : {In, Out, Err}) {
    if (Source < 0)
      posix_spawn_file_actions_addopen(&Actions, Target, "/dev/null", O_RDWR,
                                       0);
    else
      posix_spawn_file_actions_adddup2(&Actions, Source, Target);
    ++Target;
  }
  posix_spawnattr_t Attributes;
  posix_spawnattr_init(&Attributes);
  sigset_t None, All;
  sigemptyset(&None);
  sigfillset(&All);
  posix_spawnattr_setsigmask(&Attributes, &None);
  posix_spawnattr_setsigdefault(&Attributes, &All);
  posix_spawnattr_setflags(&Attributes, POSIX_SPAWN_SETSID |
                                            POSIX_SPAWN_SETSIGMASK |
                                            POSIX_SPAWN_SETSIGDEF);
  std::vector<char *> Words;
  for (const std::string &Word : Argv)
    Words.push_back(const_cast<char *>(Word.c_str()));
  Words.push_back(nullptr);
  int Status = posix_spawnp(&Child, Argv.front().c_str(), &Actions, &Attributes,
                            Words.data(), environ);
  posix_spawnattr_destroy(&Attributes);
  posix_spawn_file_actions_destroy(&Actions);
  return Status;
}

Expected<std::unique_ptr<Helper>> Helper::start(ArrayRef<std::string> Argv,
                                                int Err) {
  int Ends[2];
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, Ends))
    return failure("cannot open a channel", errnoAsErrorCode());
  pid_t Child = 0;
  int Status = spawn(Argv, Ends[1], Ends[1], Err, Child);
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

static volatile std::sig_atomic_t Interrupt = 0;

void pma::catchInterrupts() {
  struct sigaction Action = {};
  Action.sa_handler = [](int Signal) { Interrupt = Signal; };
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
