//===- Schedule.h - Which checks a candidate gets ---------------*- C++ -*-===//
//
// A candidate gets only the checks that earn their cost, and their builds take
// shortcuts. So a success is provisional, until a checkpoint has made up for
// what it was spared.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_DRIVER_TEST_SCHEDULE_H
#define PMA_DRIVER_TEST_SCHEDULE_H

#include "runtime/exec/Workers.h"
#include "llvm/ADT/Twine.h"
#include <functional>

namespace pma {

/// Up to this size, a text is small enough for the slowest checks.
constexpr uint32_t SmallTokens = 1000;

class Schedule {
public:
  /// With \p CountsOnly, no measured time bears on a choice.
  Schedule(llvm::ArrayRef<Check> Checks, bool CountsOnly);

  /// With its shortcuts, as far as they are still believed.
  const Check &operator[](size_t I) const { return Entries[I].What; }
  Check plain(size_t I) const;
  /// The checks that test.sh has to hold.
  std::vector<Check> inForce() const;

  /// The checks for one candidate: first those that refuse most for their cost.
  std::vector<size_t> choose(size_t Bytes);
  /// Check \p I has had its say in \p Run.
  void learn(size_t I, const TestRun &Run);
  /// Whether \p Run failed with shortcuts that have yet to accept anything.
  bool isDoubtful(const TestRun &Run) const;
  void dropShortcuts(size_t I);

  /// The checks that some candidate was spared, or got only with shortcuts.
  std::vector<size_t> provisional() const;
  /// Those that wait for a text on which they hold, and can be tried on one of
  /// this many \p Tokens.
  std::vector<size_t> waiting(uint32_t Tokens = 0) const;
  void bringIntoForce(size_t I);
  void timed(size_t I, double Seconds);
  /// A text that had passed the test has failed check \p I.
  void failedAtCheckpoint(size_t I);

  /// Is told of each fallback.
  std::function<void(const llvm::Twine &)> Notice;

private:
  struct Entry {
    Check What;
    /// Recent counts, in which old verdicts fade.
    double Runs = 2, Refusals = 1;
    /// How many more candidates it must accept in a row, to be deferred.
    double Probation = 0;
    unsigned FailedCheckpoints = 0;
    /// Without a precompiled header, and with one.
    bool HasAccepted[2] = {};
    bool WasSpared = false, WasQuick = false;
  };
  double weightOf(const Entry &E) const { return CountsOnly ? 1 : E.What.Cost; }
  void startProbation(Entry &E) const;

  std::vector<Entry> Entries;
  bool CountsOnly;
};

} // namespace pma

#endif
