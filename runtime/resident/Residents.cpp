#include "runtime/resident/Residents.h"
#include "runtime/resident/Protocol.h"
#include "runtime/support/Clock.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/Path.h"
#include <filesystem>
#include <sys/socket.h>
#include <unistd.h>

using namespace llvm;
using namespace pma;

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

Residents::Resident Residents::launch(const Job &What, bool WarmsUp) {
  std::error_code Ignored;
  std::string Folder = std::filesystem::read_symlink("/proc/self/exe", Ignored)
                           .parent_path(),
              Libraries = "./libpma-resident.so";
  if (const char *Others = getenv("LD_PRELOAD"))
    Libraries += std::string(":") + Others;
  // It starts beside the library, since LD_PRELOAD can name no path with a
  // space. A compiler that clings to its first folder then shows that at once.
  Words Command{"env", "--chdir=" + Folder, "LD_PRELOAD=" + Libraries,
                resident::SourceVariable + ("=" + What.ResidentAt)};
  if (WarmsUp)
    Command.push_back(resident::WarmUpVariable + std::string("=1"));
  append_range(Command, What.Command);
  double Start = now();
  std::unique_ptr<Helper> Process =
      expectedToOptional(Helper::start(Command)).value_or(nullptr);
  if (Process && answerOf(*Process) != 0) {
    Process->kill();
    Process.reset();
  }
  if (!Process && WarmsUp)
    return launch(What, /*WarmsUp=*/false);
  return {std::move(Process), now() - Start};
}

pid_t Residents::start(const Job &What) {
  // One slow fork may be the scheduler's doing.
  constexpr unsigned ForksToJudge = 8;
  auto [Entry, IsNew] = ByCommand.try_emplace(What.Command.vec());
  Resident &It = Entry->second;
  if (IsNew)
    It = launch(What, canWarmUp(What.Command));
  resident::Request Request{};
  if (!It.Process || !getcwd(Request.Folder, sizeof(Request.Folder)))
    return 0;
  What.Log.copy(Request.Log, sizeof(Request.Log) - 1);
  double Start = now();
  pid_t Copy = send(It.Process->channel(), &Request, sizeof(Request),
                    MSG_NOSIGNAL) == sizeof(Request)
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
