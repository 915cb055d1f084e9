#include "runtime/worker/Starter.h"
#include "runtime/worker/TestFolder.h"
#include "llvm/ADT/ScopeExit.h"
#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

using namespace llvm;
using namespace pma;

/// Lowers a limit of \p Process, which is 0 for this one.
static void lower(pid_t Process, decltype(RLIMIT_AS) Resource, rlim_t Most) {
  rlimit Limit{};
  getrlimit(Resource, &Limit);
  Limit.rlim_cur = std::min(Limit.rlim_cur, Most);
  prlimit(Process, Resource, &Limit, nullptr);
}

static void limitCompiler(pid_t Process, MemoryLimit Memory) {
  lower(Process, RLIMIT_CORE, 0);
  if (Memory.IsHard)
    lower(Process, RLIMIT_DATA, Memory.Bytes);
}

/// Like spawn, but a script without #! is for sh, as in any shell.
static int spawnAnything(Words Command, int Out, int Err, pid_t &Child,
                         const SpawnOptions &Options = {},
                         const std::string &Folder = ".") {
  int Reason = spawn(Command, -1, Out, Err, Child, Options);
  if (Reason != ENOEXEC ||
      readStart(std::filesystem::path(Folder) / Command.front(), 4) ==
          "\177ELF")
    return Reason;
  Command.insert(Command.begin(), {"/bin/sh", "-c", R"(exec "$0" "$@")"});
  return spawn(Command, -1, Out, Err, Child, Options);
}

pid_t Starter::startTest(const Words &Command, int Output,
                         const SpawnOptions &Options, TestRun &Run) {
  pid_t Child = 0;
  if (int Reason = spawnAnything(Command, Output, Output, Child, Options))
    refuse(Run, "cannot run '" + Command.front() + "'", Reason);
  return Child;
}

pid_t Starter::startResident(const Job &What, int Out, int Err) {
  static const int Nothing = open("/dev/null", O_RDONLY | O_CLOEXEC);
  std::error_code Ignored;
  return Compilers.start({.Command = What.Command.vec(),
                          .Source = What.ResidentAt,
                          .Streams = {Nothing, Out, Err},
                          .Folder = std::filesystem::current_path(Ignored),
                          .ExitsAtOnce = true});
}

int Starter::startCompiler(const Job &What, MemoryLimit Memory, int Out,
                           int Err, pid_t &Child, TestRun &Run) {
  if (!What.ResidentAt.empty()) {
    if ((Child = startResident(What, Out, Err))) {
      limitCompiler(Child, Memory);
      return 0;
    }
    Run.LacksResident = true;
  }
  auto Prepare = [&] {
    limitCompiler(0, Memory);
    return 0;
  };
  return spawnAnything(What.Command, Out, Err, Child, {.Prepare = Prepare});
}

static Words environmentOf(const Build &What) {
  Words Settings;
  for (const char *Name : {"ASAN_OPTIONS=", "UBSAN_OPTIONS=", "MSAN_OPTIONS="})
    Settings.push_back(Name +
                       (SanitizerOptions + std::to_string(What.Symbolizes)));
  if (!What.May.IsUnconfined)
    append_range(Settings, ConfinedSettings);
  for (StringRef Setting : ownEnvironment())
    if (What.May.IsUnconfined ? !Setting.contains("SAN_OPTIONS=")
                              : Setting.starts_with("PMA_PROFILE="))
      Settings.push_back(Setting.str());
  return Settings;
}

int Starter::startProgram(const Job &What, int Out, int Err, pid_t &Child,
                          TestRun &Run) {
  const Build &Made = *What.ProgramOf;
  // What one build's program leaves behind must not be seen by the next.
  removeTree(ProgramFolder);
  if (mkdir(ProgramFolder, 0700))
    return refuse(Run, "cannot make a folder for the program", errno);
  Words Writable = Made.May.Writable;
  if (const char *Profile = getenv("PMA_PROFILE"))
    Writable.emplace_back(Profile);
  if (!Made.May.IsUnconfined && !Walls)
    Walls.emplace();
  int NotConfined = 0;
  auto Prepare = [&] {
    if (chdir(ProgramFolder))
      return errno;
    if (!Made.May.IsUnconfined)
      NotConfined = Walls->enter(Writable);
    lower(0, RLIMIT_CORE, 0);
    lower(0, RLIMIT_FSIZE, MostOutput);
    if (!Made.ReservesMemory)
      lower(0, RLIMIT_AS, MostMemory);
    return NotConfined;
  };
  const Words Settings = environmentOf(Made);
  int Reason = spawnAnything(What.Command, Out, Err, Child, {Settings, Prepare},
                             ProgramFolder);
  if (NotConfined) {
    Run.How = TestRun::NotStarted;
    Run.Output = Confinement::explain(NotConfined);
  }
  return Reason;
}

pid_t Starter::startJob(const Job &What, MemoryLimit Memory, TestRun &Run) {
  constexpr int Flags = O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC;
  const int Out = open(What.Output.c_str(), Flags, 0644),
            Err = Out < 0 ? -1 : open(What.Log.c_str(), Flags, 0644);
  auto Close = make_scope_exit([&] {
    close(Out);
    close(Err);
  });
  // Without a log, every guard that forbids a message would pass.
  if (Err < 0)
    return refuse(Run, "cannot write the test's '" + What.Log + "'", errno);
  pid_t Child = 0;
  if (int Reason = What.ProgramOf
                       ? startProgram(What, Out, Err, Child, Run)
                       : startCompiler(What, Memory, Out, Err, Child, Run))
    dprintf(Err, "cannot run '%s': %s\n", What.Command.front().c_str(),
            strerror(Reason));
  return Child;
}
