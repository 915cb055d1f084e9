#include "runtime/worker/Confinement.h"
#include "runtime/worker/Landlock.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include <cstring>
#include <fcntl.h>
#include <filesystem>
#include <linux/capability.h>
#include <linux/seccomp.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

using namespace llvm;
using namespace pma;

/// The first version of Landlock that can refuse signals.
constexpr int FirstWithSignals = 6;

/// All ways to change files that version \p Landlock can refuse.
static uint64_t changesKnownTo(int Landlock) {
  return landlock::WriteFile | landlock::RemoveOrMake |
         (Landlock >= 2 ? landlock::MoveBetweenFolders : 0) |
         (Landlock >= 3 ? landlock::Truncate : 0) |
         (Landlock >= 5 ? landlock::ControlDevice : 0);
}

/// Allows \p Changes to the open \p File, or below it if it is a folder.
static void allow(int Rules, int File, uint64_t Changes) {
  struct stat Status = {};
  if (fstat(File, &Status))
    return;
  if (!S_ISDIR(Status.st_mode))
    Changes &= landlock::WriteFile | landlock::Truncate;
  // This fails for a pipe, which needs no rule.
  const landlock::PathRule Rule{Changes, File};
  syscall(landlock::AddRule, Rules, landlock::PathRule::Type, &Rule, 0);
}

static int enterLandlock(int Landlock, ArrayRef<std::string> Writable) {
  const landlock::Ruleset Refused{
      changesKnownTo(Landlock), 0,
      Landlock >= FirstWithSignals ? landlock::ScopeOfSignals : 0};
  auto Rules =
      int(syscall(landlock::CreateRuleset, &Refused, sizeof(Refused), 0));
  if (Rules < 0)
    return errno;
  for (const std::string &Path : Writable)
    allow(Rules, open(Path.c_str(), O_PATH | O_CLOEXEC), Refused.Files);
  // A program may open these again, as /dev/stdout and /dev/stderr.
  for (int Stream : {STDOUT_FILENO, STDERR_FILENO})
    allow(Rules, Stream, Refused.Files);
  return syscall(landlock::RestrictSelf, Rules, 0) ? errno : 0;
}

/// Of root's powers only the access to other users' files stays, since a
/// library may lie in their folders.
static int dropCapabilities() {
  __user_cap_header_struct Header{_LINUX_CAPABILITY_VERSION_3, 0};
  __user_cap_data_struct Held[_LINUX_CAPABILITY_U32S_3] = {};
  if (syscall(SYS_capget, &Header, Held))
    return errno;
  const uint32_t Kept = Held[0].effective & 1 << CAP_DAC_OVERRIDE;
  __user_cap_data_struct Left[_LINUX_CAPABILITY_U32S_3] = {{Kept, Kept, 0}};
  return syscall(SYS_capset, &Header, Left) ? errno : 0;
}

static int versionOfLandlock() {
  return std::max(0, int(syscall(landlock::CreateRuleset, nullptr, 0,
                                 landlock::AskForVersion)));
}

static int enterFilter(std::vector<sock_filter> Filter) {
  for (sock_filter &Instruction : Filter)
    if (Instruction.k == OwnProcess)
      Instruction.k = getpid();
  const sock_fprog Program{uint16_t(Filter.size()), Filter.data()};
  return prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &Program) ? errno : 0;
}

int pma::confineProject(ArrayRef<std::string> Writable, bool IsOffline) {
  Words Open{"/dev/null", "/dev/zero", "/dev/full"};
  append_range(Open, Writable);
  const int Landlock = versionOfLandlock();
  if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0))
    return errno;
  if (int Reason = !Landlock || canMountReadOnly() ? mountReadOnlyBut(Open) : 0)
    return Reason;
  if (int Reason = Landlock ? enterLandlock(Landlock, Open) : 0)
    return Reason;
  if (int Reason = dropCapabilities())
    return Reason;
  return IsOffline ? enterFilter(makeNetworkFilter()) : 0;
}

Confinement::Confinement()
    : Landlock(versionOfLandlock()),
      Filter(makeSystemCallFilter(Landlock < FirstWithSignals)) {
  // No rule applies to a file that is open already, as after `3>log` in a
  // shell.
  std::error_code Ignored;
  for (const auto &Entry :
       std::filesystem::directory_iterator("/proc/self/fd", Ignored))
    if (int FD = 0;
        to_integer(Entry.path().filename().c_str(), FD) && FD > STDERR_FILENO)
      fcntl(FD, F_SETFD, FD_CLOEXEC);
}

int Confinement::enter(ArrayRef<std::string> Writable) {
  Words Open{".", "/dev/null", "/dev/zero", "/dev/full"};
  append_range(Open, Writable);
  if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0))
    return errno;
  if (int Reason =
          Landlock ? enterLandlock(Landlock, Open) : mountReadOnlyBut(Open))
    return Reason;
  if (int Reason = dropCapabilities())
    return Reason;
  return enterFilter(Filter);
}

std::string Confinement::explain(int Reason) {
  return std::string("this kernel cannot confine the programs that are built "
                     "and run: ") +
         strerror(Reason) +
         "\nnote: that needs seccomp, and Landlock or user namespaces; "
         "--unconfined runs the programs with all of your rights";
}
