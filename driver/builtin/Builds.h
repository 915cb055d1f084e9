//===- Builds.h - What a program does, built in several ways ----*- C++ -*-===//

#ifndef PMA_DRIVER_BUILTIN_BUILDS_H
#define PMA_DRIVER_BUILTIN_BUILDS_H

#include "driver/builtin/Behaviour.h"
#include "driver/builtin/Sandbox.h"
#include <map>

namespace pma {

/// What one build's program did.
struct Behaviour {
  /// Missing if it did not compile.
  std::optional<int> Status;
  std::string Output, Log;
  /// To build and run it; and to run it again, if that was timed.
  double Seconds = 0, RunSeconds = 0;

  std::string describe() const;
  bool agrees(const Behaviour &Other) const {
    return Status == Other.Status && Output == Other.Output;
  }
};

/// Builds and runs a program, several builds at once, and none twice.
class Builds {
public:
  Builds(const Config &C, const Words &Names)
      : Box(Names, C.Search.Timeout, localJobs(C)) {}

  const Program &files() const { return Files; }
  void setFiles(Program P) {
    Files = std::move(P);
    Seen.clear();
  }

  /// Makes those of \p Commands that are new, for `of` to tell of.
  void prepare(llvm::ArrayRef<CompileCommand> Commands);
  const Behaviour &of(const CompileCommand &Command);
  /// Two new builds, of which the first is timed.
  std::pair<Behaviour, Behaviour> twice(const CompileCommand &Command);
  /// A new build, whose sanitizers name the places in the source.
  Behaviour symbolized(CompileCommand Command);

  Sandbox Box;
  /// Its helpers do the building.
  Recipe What;

private:
  std::string scriptOf(const CompileCommand &Command, bool Timed = false) const;

  Program Files;
  std::map<Words, Behaviour> Seen;
};

/// A check against undefined behaviour, and the time that it takes.
struct Guard {
  Check What;
  double Seconds;
};

/// The guards that hold on the original, which \p Good builds so that it does
/// \p Right. Fails if a sanitizer finds something in it.
llvm::Expected<std::vector<Guard>> findGuards(Builds &All,
                                              const CompileCommand &Good,
                                              const CompileCommand &Bad,
                                              const Behaviour &Right);

} // namespace pma

#endif
