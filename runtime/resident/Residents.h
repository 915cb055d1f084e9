//===- Residents.h - Compilers that have started already --------*- C++ -*-===//
//
// Much of a small compile goes into loading the compiler. So it is started
// once, with a library (PreloadMain.cpp) that stops it where it opens its
// source, and forks it there for each candidate.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_RESIDENT_RESIDENTS_H
#define PMA_RUNTIME_RESIDENT_RESIDENTS_H

#include "runtime/recipe/Shell.h"
#include "runtime/resident/Protocol.h"
#include "runtime/support/Process.h"
#include <cmath>
#include <map>
#include <sys/resource.h>

namespace pma {

/// The path of \p Name beside this program. It has no space or colon, which
/// LD_PRELOAD could not hold, and is good for as long as this process lives.
std::string besideWorker(llvm::StringRef Name);

/// What a process inherits.
struct Surroundings {
  Words Environment;
  std::string Folder;
  /// The soft and the hard limit of each resource.
  std::array<std::pair<rlim_t, rlim_t>, RLIM_NLIMITS> Limits{};

  auto operator<=>(const Surroundings &) const = default;
};

/// One run of a compiler, an assembler or a linker.
struct Invocation {
  Words Command;
  /// The file at which a resident waits, as the command spells it.
  std::string Source;
  resident::Streams Streams;
  /// As in a resident::Request.
  std::string Folder, Output;
  bool ExitsAtOnce = false;
  /// Where a resident starts, if not in this process's own surroundings.
  std::optional<Surroundings> From;

  /// Runs with the same key can share a resident.
  using Key = std::pair<Words, std::optional<Surroundings>>;
  Key key() const { return {Command, From}; }
};

class Residents {
public:
  /// Has a resident copy do \p What. Returns a child of this process, or 0 if
  /// the command cannot stay resident or gains nothing.
  pid_t start(const Invocation &What);
  /// Whether \p What has been asked for before.
  bool knows(const Invocation &What) const {
    return ByCommand.contains(What.key());
  }
  /// How many different commands have been asked for.
  size_t size() const { return ByCommand.size(); }
  /// Those that wait, which are children of this process too.
  std::vector<pid_t> processes() const;

private:
  struct Resident {
    /// Null if it is not to be used.
    std::unique_ptr<Helper> Process;
    /// What it took to reach its input, and the quickest fork from there.
    double StartSeconds = 0, ForkSeconds = HUGE_VAL;
    unsigned Forks = 0;
  };
  static Resident launch(const Invocation &What, bool WarmsUp);

  std::map<Invocation::Key, Resident> ByCommand;
};

} // namespace pma

#endif
