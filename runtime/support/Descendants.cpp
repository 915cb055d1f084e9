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

/// 0 if \p Process is gone.
static pid_t parentOf(pid_t Process) {
  // The line reads "pid (any name) state parent ...".
  std::string Line;
  std::getline(std::ifstream(folderOf(Process) / "stat"), Line, '\0');
  StringRef Rest = StringRef(Line).rsplit(") ").second.split(' ').second;
  pid_t Parent = 0;
  return Rest.consumeInteger(10, Parent) ? 0 : Parent;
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
        parentOf(Process) == getpid())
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
    std::error_code Ignored;
    if (fs::read_symlink(folderOf(Process) / "exe", Ignored)
            .string()
            .starts_with(Prefix))
      Total.ProgramSeconds = std::max(Total.ProgramSeconds, Seconds);
  }
  return Total;
}
