//===- Beliefs.h - What a run has learned about its units -------*- C++ -*-===//
//
// Everything here is keyed by identities, not places, and so lasts across
// passes and parses. It all comes down to one number per unit: the chance that
// the test passes without it. PMA's skip is a chance so small that the unit
// waits for the final sweep.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_SEARCH_BELIEFS_H
#define PMA_RUNTIME_SEARCH_BELIEFS_H

#include "runtime/search/Confidence.h"
#include "runtime/search/History.h"
#include "runtime/search/Stage.h"
#include "runtime/search/Trail.h"
#include "llvm/ADT/DenseSet.h"

namespace pma {

/// A unit as part of a candidate.
struct Member {
  enum Role : uint8_t {
    /// Nothing spoke against it: its outcome tells about its pass.
    Fresh,
    /// It had failed, or contains a deletion that had.
    Retry,
    /// Nothing alive refers to it.
    Dead,
    /// Its outcome tells nothing about others.
    Other,
    /// The test's diagnostic points into it, or the linker will ask for it.
    Doubtful,
    /// It never ran.
    Unexecuted
  };
  UnitKey Key;
  /// -ln of its chance.
  float Risk;
  Role As;
  /// Most of its gain is other code that dies with it.
  bool IsFreeing = false;
};

/// Units of which at least one makes the test fail.
struct Suspects {
  std::vector<Member> Members;
  Moment When;
  /// The parser found no error in all of them together.
  bool AreValid = false;
};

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

class Beliefs {
public:
  /// Chances below this one are left to the sweep.
  static constexpr double SweepChance = 1e-5;

  Moment now() const { return Now; }
  /// The stage has changed to one of \p Size tokens.
  void advance(uint32_t Size, llvm::ArrayRef<TokenIndex> Places);
  void setSize(uint32_t Size) { Now.Size = Size; }
  /// Keeps what \p Abandoned, a later state, has learned about passes.
  void supersede(const Beliefs &Abandoned);

  /// The recent success rate of fresh units of \p Kind.
  double odds(Pass Kind) const { return odds(Kind, infoOf(Kind).Odds); }
  /// The same for a unit whose chance would be \p Prior in a new run.
  double odds(Pass Kind, double Prior) const;
  /// The same for all doubtful units, and for all unexecuted ones.
  double doubtfulOdds() const;
  double unexecutedOdds() const;
  /// How likely the error is gone for which the screen rejected a unit.
  double recovery(const Failure &F) const;
  /// The chance of a unit against which there is evidence from \p When.
  /// One that would remove a large \p Share of the program comes up sooner.
  double retryChance(Pass Kind, Moment When, unsigned Failures,
                     double Share = 0) const;

  const Failure *failureOf(UnitKey Key) const;

  void succeeded(const Member &M, Pass Kind);
  /// \p Weight is the cost of finding out, as a share of a test's.
  void failed(const Member &M, Pass Kind, Moment When, Basis How,
              double Weight);
  /// Adjusts the boldness to the verdict on \p Group.
  void calibrate(llvm::ArrayRef<Member> Group, bool Passed);
  /// The screen rejected the unit for an error among the tokens \p Around.
  void obstruct(UnitKey Key, Span Around) { Failures[Key].Obstacle = Around; }
  /// Forgets the failures from \p Step on that no test showed of a unit alone.
  void forgive(uint32_t Step);

  /// Keeps a dead unit alive for now, since an error seems to miss it.
  void hold(UnitKey Key) { Held[Key] = Now.Size; }
  bool isHeld(UnitKey Key) const { return Held.contains(Key); }
  /// Lets go of all dead code that was kept, and of the path.
  void release();

  History Deletions;
  std::vector<Suspects> Groups;
  /// Units that passed on a text that is no longer the current one. They ride
  /// along with the next candidates, which usually spares them a test.
  std::vector<Member> Riders;
  /// Too many candidates with riders have failed, so they must be tested alone.
  bool DoubtRiders = false;
  /// The chance that those would all have failed anyway.
  double FailuresExpected = 1;
  /// How many dead units to try at once.
  size_t SliceLength = SIZE_MAX;
  /// Whether the last slice to be judged passed.
  bool SlicesPass = false;
  /// By this factor the odds of fresh units have lately been better than their
  /// passes' rates say; and the same for those that free much other code.
  double Boldness = 1, BoldnessIfFreeing = 1;
  /// Units with a smaller chance are not offered.
  double LeastChance = 0;
  Trail Diagnosed;
  /// The statements and bodies that never ran.
  llvm::DenseSet<UnitKey> Unexecuted;

private:
  struct Tally {
    double Successes = 0, Failures = 0;
  };

  Moment Now;
  llvm::DenseMap<UnitKey, Failure> Failures;
  /// With the size of the program at the time.
  llvm::DenseMap<UnitKey, uint32_t> Held;

  std::array<Tally, NumPasses> Tallies;
  Tally DoubtfulTally;
  unsigned UnexecutedFailures = 0;
  std::array<Confidence, NumPasses> Monotonicity;
};

/// The tokens that \p Units delete; nothing if one of them rewrites.
std::optional<Deletion> deletionOf(const Stage &At,
                                   llvm::ArrayRef<UnitIndex> Units);

} // namespace pma

#endif
