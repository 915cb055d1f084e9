#include "runtime/support/Descendants.h"
#include "llvm/ADT/SmallVector.h"
#include <csignal>
#include <ctime>
#include <filesystem>
#include <fstream>
#include <sys/wait.h>
#include <unistd.h>

using namespace llvm;
namespace fs = std::filesystem;

static fs::path folderOf(pid_t Process) {
  return "/proc/" + std::to_string(Process);
}

namespace {

/// What the kernel says of a process. All is 0 if that is gone.
struct Status {
  char State = 0;
  pid_t Parent = 0;
  /// The CPU time of the children that it has awaited.
  double ChildrenSeconds = 0;
};

} // namespace

static Status statusOf(pid_t Process) {
  // The line reads "pid (any name) state parent ...", as proc(5) describes.
  constexpr size_t ChildrenUser = 13, ChildrenSystem = 14;
  std::string Line;
  std::getline(std::ifstream(folderOf(Process) / "stat"), Line, '\0');
  SmallVector<StringRef, 64> Fields;
  StringRef(Line).rsplit(") ").second.split(Fields, ' ');
  if (Fields.size() <= ChildrenSystem)
    return {};
  auto Number = [&](size_t I) {
    int64_t Value = 0;
    return Fields[I].getAsInteger(10, Value) ? 0 : Value;
  };
  return {Fields[0].front(), pid_t(Number(1)),
          double(Number(ChildrenUser) + Number(ChildrenSystem)) /
              double(sysconf(_SC_CLK_TCK))};
}

/// 0 if \p Process is gone.
static double cpuSecondsOf(pid_t Process) {
  clockid_t Clock = 0;
  timespec Time{};
  if (clock_getcpuclockid(Process, &Clock) || clock_gettime(Clock, &Time))
    return 0;
  return double(Time.tv_sec) + 1e-9 * double(Time.tv_nsec);
}

/// 0 if \p Process is gone.
static uint64_t memoryOf(pid_t Process) {
  uint64_t Mapped = 0, Resident = 0, OfFiles = 0;
  std::ifstream(folderOf(Process) / "statm") >> Mapped >> Resident >> OfFiles;
  return (Resident - std::min(Resident, OfFiles)) * getpagesize();
}

/// Nothing, where the kernel does not list them.
static std::optional<SmallVector<pid_t>> childrenOf(pid_t Process) {
  SmallVector<pid_t> Children;
  bool IsListed = false;
  std::error_code Failed;
  for (fs::directory_iterator Thread(folderOf(Process) / "task", Failed), End;
       Thread != End; Thread.increment(Failed)) {
    std::ifstream List(Thread->path() / "children");
    IsListed |= bool(List);
    for (pid_t Child = 0; List >> Child;)
      Children.push_back(Child);
  }
  return IsListed ? std::optional(Children) : std::nullopt;
}

static SmallVector<pid_t> ownChildren() {
  if (std::optional<SmallVector<pid_t>> Listed = childrenOf(getpid()))
    return *Listed;
  SmallVector<pid_t> Found;
  std::error_code Ignored;
  for (const fs::directory_entry &Entry :
       fs::directory_iterator("/proc", Ignored))
    if (pid_t Process = 0;
        !StringRef(Entry.path().filename().c_str()).getAsInteger(10, Process) &&
        statusOf(Process).Parent == getpid())
      Found.push_back(Process);
  return Found;
}

void pma::killTree(pid_t Leader, ArrayRef<pid_t> Spared) {
  kill(-Leader, SIGKILL);
  // The orphans of each generation become our children in turn.
  for (pid_t Reaped; (Reaped = waitpid(-1, nullptr, WNOHANG)) >= 0;)
    if (Reaped == 0) {
      SmallVector<pid_t> Left = ownChildren();
      erase_if(Left, [&](pid_t Child) { return is_contained(Spared, Child); });
      if (Left.empty() && !Spared.empty())
        return;
      for (pid_t Child : Left)
        kill(Child, SIGKILL);
      usleep(200);
    }
}

pma::Usage pma::usageOfDescendants(StringRef Folder, ArrayRef<pid_t> Spared) {
  std::string Prefix = Folder.str() + "/";
  Usage Total;
  SmallVector<pid_t> Work = childrenOf(getpid()).value_or(SmallVector<pid_t>());
  erase_if(Work, [&](pid_t Child) { return is_contained(Spared, Child); });
  while (!Work.empty()) {
    pid_t Process = Work.pop_back_val();
    Work.append(childrenOf(Process).value_or(SmallVector<pid_t>()));
    double Seconds = cpuSecondsOf(Process);
    Total.BusiestSeconds = std::max(Total.BusiestSeconds, Seconds);
    Total.Bytes += memoryOf(Process);
    const Status Now = statusOf(Process);
    Total.IsAnyAwake |= Now.State != 'S';
    Total.TotalSeconds += Seconds + Now.ChildrenSeconds;
    std::error_code Ignored;
    if (fs::read_symlink(folderOf(Process) / "exe", Ignored)
            .string()
            .starts_with(Prefix))
      Total.ProgramSeconds = std::max(Total.ProgramSeconds, Seconds);
  }
  return Total;
}
