//===- SystemCallFilter.cpp - What a confined program may not ask for -----===//

#include "runtime/worker/Confinement.h"
#include "llvm/ADT/STLExtras.h"
#include <cerrno>
#include <fcntl.h>
#include <linux/seccomp.h>
#include <seccomp.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

using namespace llvm;
using namespace pma;

/// Even a local socket leads to other processes.
constexpr const char *Networking[] = {"socket", "connect", "io_uring_setup"};
constexpr const char *AlwaysRefused[] = {
    // Landlock does not guard what a file says about itself.
    "chmod", "fchmod", "fchmodat", "chown", "chown32", "fchown", "fchown32",
    "lchown", "lchown32", "fchownat", "utime", "utimes", "futimesat",
    "utimensat", "utimensat_time64", "setxattr", "lsetxattr", "fsetxattr",
    "removexattr", "lremovexattr", "fremovexattr",
    // Before Linux 6.2, it does not guard a file's length either.
    "truncate", "truncate64", "openat2",
    // All of a user's processes share what these reach.
    "shmget", "shmat", "shmctl", "semget", "semop", "semtimedop", "semctl",
    "msgget", "msgsnd", "msgrcv", "msgctl", "mq_open", "mq_unlink", "add_key",
    "request_key", "keyctl", "setpriority", "ioprio_set"};
/// The first argument of these is a process, or 0 for the caller.
constexpr const char *ChangingAProcess[] = {"prlimit64", "sched_setaffinity",
                                            "sched_setscheduler",
                                            "sched_setparam", "sched_setattr"};
/// The first argument of these is the process that gets a signal.
constexpr const char *Signalling[] = {"kill", "tkill", "tgkill",
                                      "rt_sigqueueinfo", "rt_tgsigqueueinfo"};

/// Makes the system call \p Name fail if all of \p Conditions hold.
static bool refuse(scmp_filter_ctx Rules, const char *Name,
                   ArrayRef<scmp_arg_cmp> Conditions = {}) {
  return seccomp_rule_add_array(Rules, SCMP_ACT_ERRNO(EPERM),
                                seccomp_syscall_resolve_name(Name),
                                Conditions.size(), Conditions.data()) == 0;
}

static bool addRules(scmp_filter_ctx Rules, bool GuardsSignals) {
  bool IsWhole = true;
  for (const char *Name : AlwaysRefused)
    IsWhole &= refuse(Rules, Name);
  for (const char *Name : ChangingAProcess)
    IsWhole &= refuse(Rules, Name, {{0, SCMP_CMP_NE, 0}});
  // Even a file that is opened for reading can be emptied.
  for (auto [Name, Flags] : {std::pair("open", 1U), {"openat", 2U}})
    IsWhole &= refuse(
        Rules, Name,
        {{Flags, SCMP_CMP_MASKED_EQ, O_ACCMODE | O_TRUNC, O_RDONLY | O_TRUNC}});
  if (!GuardsSignals)
    return IsWhole;
  for (const char *Name : Signalling)
    IsWhole &= refuse(Rules, Name, {{0, SCMP_CMP_NE, OwnProcess}});
  for (const char *Name : {"fcntl", "fcntl64"})
    for (scmp_datum_t Command : {F_SETOWN, F_SETOWN_EX})
      IsWhole &= refuse(Rules, Name, {{1, SCMP_CMP_EQ, Command}});
  return IsWhole && refuse(Rules, "pidfd_send_signal");
}

/// A filter that refuses sockets, and what \p AddMore adds.
static std::vector<sock_filter>
makeFilter(function_ref<bool(scmp_filter_ctx)> AddMore) {
  // The calls from fchmodat2 on are newer than the lists above, so they get the
  // answer of an older kernel. They have the same numbers on all processors.
  constexpr uint32_t FirstNew = 452, LastNew = 1023;
  std::vector<sock_filter> Filter{
      BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(seccomp_data, nr)),
      BPF_JUMP(BPF_JMP | BPF_JGE | BPF_K, FirstNew, 0, 2),
      BPF_JUMP(BPF_JMP | BPF_JGT | BPF_K, LastNew, 1, 0),
      BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | ENOSYS)};
  scmp_filter_ctx Rules = seccomp_init(SCMP_ACT_ALLOW);
  // The kernel runs a new filter on every call, to learn which always pass. It
  // is done sooner with a tree of comparisons than with a list.
  constexpr uint32_t AsTree = 2;
  seccomp_attr_set(Rules, SCMP_FLTATR_CTL_OPTIMIZE, AsTree);
  // A program that is built with -m32 has other numbers for its calls.
  if (seccomp_arch_native() == SCMP_ARCH_X86_64)
    seccomp_arch_add(Rules, SCMP_ARCH_X86);
  if (seccomp_arch_native() == SCMP_ARCH_AARCH64)
    seccomp_arch_add(Rules, SCMP_ARCH_ARM);
  int File = memfd_create("filter", MFD_CLOEXEC);
  if (all_of(Networking,
             [&](const char *Name) { return refuse(Rules, Name); }) &&
      AddMore(Rules) && seccomp_export_bpf(Rules, File) == 0) {
    lseek(File, 0, SEEK_SET);
    for (sock_filter Next{}; read(File, &Next, sizeof(Next)) == sizeof(Next);)
      Filter.push_back(Next);
  } else {
    Filter.clear();
  }
  close(File);
  seccomp_release(Rules);
  return Filter;
}

std::vector<sock_filter> pma::makeSystemCallFilter(bool GuardsSignals) {
  return makeFilter(
      [&](scmp_filter_ctx Rules) { return addRules(Rules, GuardsSignals); });
}

std::vector<sock_filter> pma::makeNetworkFilter() {
  return makeFilter([](scmp_filter_ctx) { return true; });
}
