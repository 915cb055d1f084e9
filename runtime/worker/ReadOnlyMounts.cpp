//===- ReadOnlyMounts.cpp - Confinement without Landlock ------------------===//

#include "runtime/worker/Confinement.h"
#include "llvm/ADT/STLExtras.h"
#include <filesystem>
#include <fstream>
#include <mntent.h>
#include <sched.h>
#include <sys/mount.h>
#include <sys/statvfs.h>
#include <sys/wait.h>
#include <unistd.h>

using namespace llvm;
using namespace pma;

static bool tell(const char *Path, const std::string &Text) {
  return bool(std::ofstream(Path) << Text << std::flush);
}

/// A process in a new user namespace may change its own mounts, and may not
/// trace the processes outside.
static bool enterNamespaces() {
  auto AsItself = [](unsigned Id) {
    return std::to_string(Id) + " " + std::to_string(Id) + " 1";
  };
  const std::string User = AsItself(geteuid()), Group = AsItself(getegid());
  return unshare(CLONE_NEWUSER | CLONE_NEWNS) == 0 &&
         tell("/proc/self/uid_map", User) &&
         tell("/proc/self/setgroups", "deny") &&
         tell("/proc/self/gid_map", Group) &&
         mount(nullptr, "/", nullptr, MS_REC | MS_PRIVATE, nullptr) == 0;
}

/// The flags of the mount at \p Path, which a remount must repeat. Nothing, if
/// this process cannot get there.
static std::optional<unsigned long> flagsOf(const std::string &Path) {
  struct statvfs Status = {};
  if (statvfs(Path.c_str(), &Status))
    return std::nullopt;
  // These have the same values as the flags of mount.
  return Status.f_flag & (ST_RDONLY | ST_NOSUID | ST_NODEV | ST_NOEXEC);
}

static bool remount(const std::string &Path, unsigned long Flags) {
  return mount(nullptr, Path.c_str(), nullptr, MS_REMOUNT | MS_BIND | Flags,
               nullptr) == 0;
}

static Words mountPoints() {
  Words Paths;
  if (FILE *Table = setmntent("/proc/self/mounts", "r")) {
    while (const mntent *Entry = getmntent(Table))
      Paths.emplace_back(Entry->mnt_dir);
    endmntent(Table);
  }
  return Paths;
}

int pma::mountReadOnlyBut(ArrayRef<std::string> Writable) {
  std::vector<std::pair<std::string, unsigned long>> Open;
  std::error_code Ignored;
  const std::string Here = std::filesystem::current_path(Ignored);
  for (const std::string &Path : concat<const std::string>(
           Writable, Words{"/dev/random", "/dev/urandom"}))
    if (std::optional<unsigned long> Flags = flagsOf(Path))
      Open.emplace_back(Path == "." ? Here : Path, *Flags);
  const Words Mounts = mountPoints();
  if (Mounts.empty() || !enterNamespaces())
    return errno;
  // A path is no mount point, and gives EINVAL, if another mount hides its own.
  for (const std::string &Path : Mounts)
    if (std::optional<unsigned long> Flags = flagsOf(Path);
        Flags && !remount(Path, *Flags | MS_RDONLY | MS_NODEV) &&
        errno != EINVAL)
      return errno;
  for (const auto &[Path, Flags] : Open)
    if (mount(Path.c_str(), Path.c_str(), nullptr, MS_BIND | MS_REC, nullptr) ||
        !remount(Path, Flags))
      return errno;
  // The current folder is still the one on the mount below.
  return chdir(Here.c_str()) ? errno : 0;
}

bool pma::canMountReadOnly() {
  // A process that has failed half-way cannot go back, so a child tries.
  const pid_t Child = fork();
  if (Child == 0)
    _exit(mountReadOnlyBut({}) != 0);
  int Status = 0;
  return Child > 0 && waitpid(Child, &Status, 0) == Child && Status == 0;
}
