//===- Residents.h - Compilers that have started already --------*- C++ -*-===//
//
// Much of a small compile goes into loading the compiler. So it is started
// once, with a library (PreloadMain.cpp) that stops it where it opens its
// source, and forks it there for each candidate.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_RESIDENT_RESIDENTS_H
#define PMA_RUNTIME_RESIDENT_RESIDENTS_H

#include "runtime/check/Job.h"
#include "runtime/support/Process.h"
#include <cmath>
#include <map>

namespace pma {

class Residents {
public:
  /// Has a resident copy do \p What in the current folder. Returns a child of
  /// this process, or 0 if the command cannot stay resident or gains nothing.
  pid_t start(const Job &What);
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
  static Resident launch(const Job &What, bool WarmsUp);

  std::map<Words, Resident> ByCommand;
};

} // namespace pma

#endif
