//===- RelayMain.cpp - pma-relay, which stands in for a compiler ----------===//
//
// `pma-relay COMPILER NAME ARGUMENTS...` lends its streams to the worker, which
// has a resident compiler do the work. Then it ends as that one has. If the
// worker declines, the relay becomes the compiler.
//
//===----------------------------------------------------------------------===//

#include "runtime/resident/Protocol.h"
#include <csignal>
#include <cstdio>
#include <optional>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

using namespace pma::resident;

/// The wait status of the compile, if the worker has seen to it.
static std::optional<int> askWorker(const char *Relay) {
  const sockaddr_un Address = addressFor(Relay);
  const int Line = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
  int Status = 0;
  // The socket has a lower number if the script has closed a stream.
  if (Line > STDERR_FILENO &&
      !connect(Line, reinterpret_cast<const sockaddr *>(&Address),
               sizeof(Address)) &&
      Parcel<char>::send(Line, 0,
                         {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) &&
      recv(Line, &Status, sizeof(Status), MSG_WAITALL) == sizeof(Status))
    return Status;
  return std::nullopt;
}

int main(int Count, char **Arguments) {
  constexpr int CannotRun = 127;
  if (Count < 3)
    return CannotRun;
  const std::optional<int> Status = askWorker(Arguments[0]);
  if (!Status) {
    execvp(Arguments[1], Arguments + 2);
    perror(Arguments[1]);
    return CannotRun;
  }
  if (WIFSIGNALED(*Status)) {
    const rlimit NoCore{0, 0};
    setrlimit(RLIMIT_CORE, &NoCore);
    signal(WTERMSIG(*Status), SIG_DFL);
    raise(WTERMSIG(*Status));
  }
  return WIFEXITED(*Status) ? WEXITSTATUS(*Status) : CannotRun;
}
