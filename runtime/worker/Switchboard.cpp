#include "runtime/worker/Switchboard.h"
#include "runtime/support/Clock.h"
#include "runtime/worker/RelayedCall.h"
#include <csignal>
#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

using namespace llvm;
using namespace pma;

Switchboard::Switchboard(Residents &Compilers) : Compilers(Compilers) {
  // The user's own library might not work in a resident.
  if (getenv("LD_PRELOAD"))
    return;
  const sockaddr_un Address =
      resident::addressFor(besideWorker(resident::RelayName).c_str());
  Listener = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
  if (bind(Listener, reinterpret_cast<const sockaddr *>(&Address),
           sizeof(Address)) ||
      listen(Listener, SOMAXCONN))
    ::close(std::exchange(Listener, -1));
}

Switchboard::~Switchboard() { ::close(Listener); }

Words Switchboard::open(const TestRequest &Request, int Output) {
  Script = {.SkipsGuards = Request.SkipsGuards, .Output = Output};
  Words Settings = ownEnvironment();
  if (Listener >= 0)
    Settings.push_back("LD_PRELOAD=" + besideWorker(resident::HookName));
  return Settings;
}

static void hangUp(int Line, int Status) {
  send(Line, &Status, sizeof(Status), MSG_NOSIGNAL);
  close(Line);
}

/// Returns false if the relay at \p Line is to run the compiler itself.
bool Switchboard::serve(const Invocation &What, int Line) {
  // A command that differs each time would start residents without end.
  constexpr size_t MostCommands = 8;
  const bool IsQuiet = tellsOnlyStatus(What, Script.Output);
  if (IsQuiet && Script.SkipsGuards && Guards.contains(What.key())) {
    hangUp(Line, /*Status=*/0);
    Script.HasSkipped = true;
    return true;
  }
  const bool IsNew = !Compilers.knows(What);
  if (IsNew && Compilers.size() >= MostCommands)
    return false;
  const double Start = now();
  const pid_t Copy = Compilers.start(What);
  Script.Invested += IsNew ? now() - Start : 0;
  if (!Copy)
    return false;
  // If `timeout` kills the relay, its hang-up kills the compile.
  fcntl(Line, F_SETOWN, Copy);
  fcntl(Line, F_SETSIG, SIGKILL);
  fcntl(Line, F_SETFL, O_ASYNC);
  Script.Running.push_back(
      {Copy, Line, IsQuiet ? std::optional(What.key()) : std::nullopt});
  return true;
}

void Switchboard::answer() {
  constexpr double Patience = 1;
  const int Line = accept4(Listener, nullptr, nullptr, SOCK_CLOEXEC);
  ucred Caller{};
  socklen_t Size = sizeof(Caller);
  resident::Streams Streams{};
  bool IsServed = false;
  // Any user of the machine can call an abstract socket.
  if (char Hello = 0;
      !getsockopt(Line, SOL_SOCKET, SO_PEERCRED, &Caller, &Size) &&
      Caller.uid == geteuid() && waitForInput(Line, Patience) &&
      resident::Parcel<char>::receive(Line, Hello, Streams)) {
    const std::optional<Invocation> What = invocationOf(Caller.pid, Streams);
    IsServed = What && serve(*What, Line);
    for (int Stream : Streams)
      ::close(Stream);
  }
  Script.HasServed |= IsServed;
  if (!IsServed)
    ::close(Line);
}

void Switchboard::reportEnds() {
  erase_if(Script.Running, [&](const Compile &Each) {
    int Status = 0;
    if (waitpid(Each.Copy, &Status, WNOHANG) != Each.Copy)
      return false;
    if (Each.Quiet && Status == 0)
      Script.Succeeded.insert(*Each.Quiet);
    hangUp(Each.Line, Status);
    return true;
  });
}

void Switchboard::close(TestRun &Run) {
  for (const Compile &Each : Script.Running)
    ::close(Each.Line);
  if (Run.passed())
    Guards.merge(Script.Succeeded);
  Run.LacksResident = !Script.HasServed;
  Run.SkippedGuard = Script.HasSkipped;
}
