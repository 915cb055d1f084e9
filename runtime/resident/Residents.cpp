#include "runtime/resident/Residents.h"
#include "runtime/support/Clock.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/Path.h"
#include <fcntl.h>
#include <filesystem>
#include <unistd.h>

using namespace llvm;
using namespace pma;

std::string pma::besideWorker(StringRef Name) {
  std::error_code Ignored;
  static const int Folder =
      open(std::filesystem::read_symlink("/proc/self/exe", Ignored)
               .parent_path()
               .c_str(),
           O_PATH | O_CLOEXEC);
  return ("/proc/" + Twine(getpid()) + "/fd/" + Twine(Folder) + "/" + Name)
      .str();
}

static std::optional<pid_t> answerOf(const Helper &Process) {
  constexpr double Patience = 5;
  pid_t Answer = 0;
  if (waitForInput(Process.channel(), Patience) &&
      read(Process.channel(), &Answer, sizeof(Answer)) == sizeof(Answer))
    return Answer;
  return std::nullopt;
}

/// Whether \p Command is GCC's, and would take its source as an included file.
static bool canWarmUp(ArrayRef<std::string> Command) {
  return sys::path::filename(Command.front()).starts_with("cc1") &&
         none_of(Command, [](StringRef Word) {
           return Word == "-fpreprocessed" || Word.starts_with("-fmodule");
         });
}

Residents::Resident Residents::launch(const Invocation &What, bool WarmsUp) {
  Words Settings = What.From ? What.From->Environment : ownEnvironment();
  std::string Preload = "LD_PRELOAD=" + besideWorker("libpma-resident.so");
  erase_if(Settings, [&](StringRef Setting) {
    const bool IsPreload = Setting.consume_front("LD_PRELOAD=");
    Preload += IsPreload ? ":" + Setting.str() : "";
    return IsPreload;
  });
  Settings.push_back(Preload);
  Settings.push_back(resident::SourceVariable + ("=" + What.Source));
  if (WarmsUp)
    Settings.push_back(resident::WarmUpVariable + std::string("=1"));
  // A compiler that clings to its first folder shows that at once, if it starts
  // far from any source.
  const std::string Folder = What.From ? What.From->Folder : besideWorker("");
  auto Prepare = [&] {
    if (What.From)
      for (auto [Resource, Pair] : enumerate(What.From->Limits))
        if (const rlimit Limit{Pair.first, Pair.second};
            setrlimit(decltype(RLIMIT_AS)(Resource), &Limit))
          return errno;
    return chdir(Folder.c_str()) ? errno : 0;
  };
  double Start = now();
  std::unique_ptr<Helper> Process =
      expectedToOptional(Helper::start(What.Command, -1, {Settings, Prepare}))
          .value_or(nullptr);
  if (Process && answerOf(*Process) != 0) {
    Process->kill();
    Process.reset();
  }
  if (!Process && WarmsUp)
    return launch(What, /*WarmsUp=*/false);
  return {std::move(Process), now() - Start};
}

pid_t Residents::start(const Invocation &What) {
  // One slow fork may be the scheduler's doing.
  constexpr unsigned ForksToJudge = 8;
  auto [Entry, IsNew] = ByCommand.try_emplace(What.key());
  Resident &It = Entry->second;
  if (IsNew)
    It = launch(What, canWarmUp(What.Command));
  if (!It.Process)
    return 0;
  resident::Request Request{.ExitsAtOnce = What.ExitsAtOnce};
  What.Folder.copy(Request.Folder, sizeof(Request.Folder) - 1);
  What.Output.copy(Request.Output, sizeof(Request.Output) - 1);
  double Start = now();
  pid_t Copy = resident::Parcel<resident::Request>::send(It.Process->channel(),
                                                         Request, What.Streams)
                   ? answerOf(*It.Process).value_or(0)
                   : 0;
  It.ForkSeconds = std::min(It.ForkSeconds, now() - Start);
  bool IsSlower =
      ++It.Forks == ForksToJudge && It.ForkSeconds > It.StartSeconds;
  if (Copy <= 0 || IsSlower)
    It.Process.reset();
  return std::max(Copy, 0);
}

std::vector<pid_t> Residents::processes() const {
  std::vector<pid_t> All;
  for (const Resident &It : make_second_range(ByCommand))
    if (It.Process)
      All.push_back(It.Process->id());
  return All;
}
