//===- Beliefs.h - The evidence against each unit ---------------*- C++ -*-===//
//
// Evidence is stored by the identities of units and tokens, so it lasts across
// passes and parses. It decides when a unit that has failed is worth another
// test. PMA's skip is a chance so small that the unit waits for the final
// sweep.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_SEARCH_AUTO_BELIEFS_H
#define PMA_RUNTIME_SEARCH_AUTO_BELIEFS_H

#include "runtime/search/auto/Backlog.h"
#include "runtime/search/auto/PassOdds.h"
#include "runtime/search/auto/Trail.h"
#include "llvm/ADT/DenseSet.h"

namespace pma {

struct Failure {
  /// The last time that it failed, in any way.
  Moment When;
  /// The last step at which the test itself said so.
  std::optional<uint32_t> TestedAt;
  uint8_t Count = 0;
  /// It was dead code, and yet the test needs it.
  bool Pinned = false;
  /// The last time that it failed without being known to be invalid.
  std::optional<Moment> Refuted;
  /// How often the screen has rejected it since then.
  uint8_t Rejections = 0;
  /// The tokens around the error that it caused. Empty once they have changed.
  Span Obstacle;
};

/// The two bases keep their own rules. They are here so that one copy holds all
/// that a run has learned.
class Beliefs : public PassOdds, public Backlog {
public:
  static constexpr double SweepChance = tuning::SweepChance;

  Moment now() const { return Now; }
  /// The stage has changed to one of \p Size tokens.
  void advance(uint32_t Size, llvm::ArrayRef<TokenIndex> Places);
  void setSize(uint32_t Size) { Now.Size = Size; }

  /// Null if the unit has never failed.
  const Failure *failureOf(UnitKey Key) const;
  /// How likely the error is gone for which the screen rejected a unit.
  double recovery(const Failure &F) const;
  /// The chance of a unit against which there is evidence from \p When.
  /// One that would remove a large \p Share of the program comes up sooner.
  double retryChance(Pass Kind, Moment When, unsigned Failures,
                     double Share = 0) const;

  /// \p Weight is the cost of finding out, as a share of a test's.
  void failed(const Member &M, Pass Kind, Moment When, Basis How,
              double Weight);
  /// The screen rejected the unit for an error among the tokens \p Around.
  void obstruct(UnitKey Key, Span Around) { Failures[Key].Obstacle = Around; }
  /// Forgets the failures from \p Step on that no test showed of a unit alone.
  void forgive(uint32_t Step);

  /// Keeps a dead unit alive for now, since an error seems to miss it.
  void hold(UnitKey Key) { Held[Key] = Now.Size; }
  bool isHeld(UnitKey Key) const { return Held.contains(Key); }
  /// Lets go of all dead code that was kept alive, and of the path to the bug.
  void release();

  History Deletions;
  Trail Diagnosed;
  /// The statements and bodies that never ran.
  llvm::DenseSet<UnitKey> Unexecuted;
  /// Units with a smaller chance are not offered.
  double LeastChance = 0;

private:
  /// The share of the program that has gone since \p When.
  double goneSince(Moment When) const {
    return 1 - double(Now.Size) / std::max(When.Size, 1U);
  }

  Moment Now;
  llvm::DenseMap<UnitKey, Failure> Failures;
  /// With the size of the program at the time.
  llvm::DenseMap<UnitKey, uint32_t> Held;
};

/// The tokens that \p Units delete; nothing if one of them rewrites.
std::optional<Deletion> deletionOf(const Stage &Current,
                                   llvm::ArrayRef<UnitIndex> Units);

} // namespace pma

#endif
