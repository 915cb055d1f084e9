#include "runtime/support/Memory.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/Path.h"
#include <fstream>
#include <unistd.h>

using namespace llvm;

/// The least limit of our control group and those around it, as Slurm and
/// containers set them.
static uint64_t memoryOfControlGroup() {
  uint64_t Least = UINT64_MAX;
  std::ifstream Groups("/proc/self/cgroup");
  for (std::string Line; std::getline(Groups, Line);)
    if (StringRef Group = Line; Group.consume_front("0::"))
      for (; !Group.empty(); Group = sys::path::parent_path(Group))
        if (uint64_t Bytes = 0;
            std::ifstream("/sys/fs/cgroup" + Group.str() + "/memory.max") >>
            Bytes)
          Least = std::min(Least, Bytes);
  return Least;
}

uint64_t pma::mostMemoryOfMachine() {
  static const uint64_t All = std::min<uint64_t>(
      sysconf(_SC_PHYS_PAGES) * getpagesize(), memoryOfControlGroup());
  return All / 10 * 9;
}

uint64_t pma::memoryLimitFor(uint64_t OriginalBytes, unsigned Workers) {
  // Another compiler, or a candidate that gets further than the original, may
  // well need a few times as much.
  constexpr uint64_t LeastWanted = 2ULL << 30, Least = 1 << 30;
  const uint64_t Machine = mostMemoryOfMachine(),
                 Wanted = std::max(4 * OriginalBytes, LeastWanted),
                 Needed = std::max(2 * OriginalBytes, Least);
  return std::min(Machine, std::clamp(Machine / Workers, Needed, Wanted));
}

bool pma::showsLackOfMemory(StringRef Log) {
  return any_of(LackOfMemory,
                [&](StringRef Text) { return Log.contains(Text); });
}
