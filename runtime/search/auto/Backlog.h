//===- Backlog.h - The work that verdicts have left -------------*- C++ -*-===//

#ifndef PMA_RUNTIME_SEARCH_AUTO_BACKLOG_H
#define PMA_RUNTIME_SEARCH_AUTO_BACKLOG_H

#include "runtime/search/auto/Plan.h"

namespace pma {

/// Units of which at least one makes the test fail.
struct Suspects {
  std::vector<Member> Members;
  Moment When;
  /// The parser found no error in all of them together.
  bool AreValid = false;
};

struct Backlog {
  void planPassed(const Plan &P);
  /// The text has \p Units units, some of them riders of \p P if \p HadRiders.
  void planFailed(const Plan &P, size_t Units, bool HadRiders);
  /// These units are riders no longer.
  void dismiss(llvm::ArrayRef<Member> Members);

  /// Failed groups that wait to be bisected.
  std::vector<Suspects> Groups;
  /// Units that passed on a text that is no longer the current one. They ride
  /// along with the next candidates, which usually spares them a test.
  std::vector<Member> Riders;
  /// Too many candidates with riders have failed, so they must be tested alone.
  bool DoubtRiders = false;
  /// The chance that those would all have failed anyway.
  double FailuresExpected = 1;
  /// How many dead units to try at once, and whether the last slice passed.
  size_t SliceLength = SIZE_MAX;
  bool SlicesPass = false;
  /// The definitions off the path have had their one try.
  bool TriedOffPath = false;
};

} // namespace pma

#endif
