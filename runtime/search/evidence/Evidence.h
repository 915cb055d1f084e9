//===- Evidence.h - All that the search has learned -------------*- C++ -*-===//
//
// Evidence is stored by the keys of units and the labels of tokens, so one
// store serves all texts of the search. Each piece names the text that it was
// found on, and is forgotten if that text turns out not to pass.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_SEARCH_EVIDENCE_EVIDENCE_H
#define PMA_RUNTIME_SEARCH_EVIDENCE_EVIDENCE_H

#include "runtime/search/evidence/History.h"
#include "runtime/search/evidence/Model.h"
#include "runtime/search/evidence/Trail.h"
#include "llvm/ADT/DenseSet.h"

namespace pma {

/// One time that a unit has failed.
struct Failure {
  enum Cause : uint8_t {
    /// The test has refused the unit on its own.
    Tested,
    /// The test has refused a slice, of which nothing else can be to blame.
    Inferred,
    /// The parser has found an error in the unit on its own.
    Invalid,
    /// An error in a group is surely this unit's, or only perhaps.
    InvalidInGroup,
    Suspected,
  };
  bool isError() const { return Why >= Invalid; }

  Cause Why;
  Moment When;
  /// The unit was dead code, and yet the test needs it.
  bool Pins = false;
  /// Of an error: its kind, the tokens around it, and the sum of their labels.
  uint32_t ErrorKind = 0;
  LabelRange Around;
  uint64_t SumAround = 0;
};

/// What keeps code alive, though nothing may refer to it.
struct Anchors {
  Trail Diagnosed;
  /// Pins from texts with a lower number than this do not count.
  uint32_t PinsSince = 0;
};

class Evidence {
public:
  explicit Evidence(Session &S)
      : Passes(Model::Passes, S.Lessons), IsValid(Model::IsValid, S.Lessons),
        Stats(S.Stats) {}

  /// A number for a new text of \p Size tokens.
  Moment newMoment(uint32_t Size) { return {++Texts, Size}; }

  /// The test has passed on a text that has all of \p Members applied.
  void passed(llvm::ArrayRef<Member> Members);
  /// The test has refused \p Members together, on the text \p When.
  void failed(llvm::ArrayRef<Member> Members, Moment When);
  /// Like failed for one unit, and with all that is known about it.
  void failed(UnitKey Key, Failure F, double Cost = 1);
  /// For PMA: the test has refused a candidate that compiled. That counts if
  /// its \p Members of \p Text only delete.
  void lostTheBug(const ParsedText &Text, llvm::ArrayRef<Member> Members,
                  Moment When);
  /// The text \p When has proved to fail the test itself, so the failures of
  /// its candidates tell nothing.
  void forget(Moment When);
  bool isForgotten(Moment When) const { return Forgotten.contains(When.Text); }
  /// Drops what no longer bears on \p Best, or on any text made from that.
  void moveOn(const ParsedText &Best);
  /// Keeps a dead unit alive for now, since an error seems to miss it.
  void hold(UnitKey Key, Moment When);

  /// The failures of a unit that still count, the latest last.
  llvm::ArrayRef<Failure> failuresOf(UnitKey Key) const;
  bool isHeld(UnitKey Key) const { return Held.contains(Key); }
  /// By how much the failed groups that hold a unit lower its log-odds.
  double doubtFromGroups(UnitKey Key) const;
  /// The failed deletions, as they lie in \p Text.
  History deletionsIn(const ParsedText &Text) const;

  Model Passes, IsValid;
  Anchors Kept;
  /// The units that have passed on some text, that the parser has accepted, and
  /// that delete code which never ran.
  llvm::DenseSet<UnitKey> Passed, Valid, Unexecuted;
  /// Rises with all that is learned, by about 1 for each test. What was worked
  /// out from the evidence is stale once this has risen much.
  double News = 0;
  /// Makes all of that stale at once.
  void overturn();

private:
  /// What one failed group takes from the log-odds of a member.
  struct Doubt {
    double Amount;
    Moment When;
  };
  struct FailedDeletion {
    llvm::SmallVector<LabelRange, 2> Removed;
    Moment When;
    Deletion placeIn(const ParsedText &Text) const;
  };

  Statistics &Stats;
  uint32_t Texts = 0;
  llvm::DenseSet<uint32_t> Forgotten;
  llvm::DenseMap<UnitKey, llvm::SmallVector<Failure, 0>> Failures;
  llvm::DenseMap<UnitKey, llvm::SmallVector<Doubt, 0>> Doubts;
  std::vector<FailedDeletion> Deletions;
  /// With the size of the text at the time.
  llvm::DenseMap<UnitKey, uint32_t> Held;
};

/// Whether \p U only rewrites code into code that means the same.
bool keepsMeaning(const Unit &U);
/// Whether \p U writes nothing, or a mere stand-in.
bool onlyDeletes(const Unit &U);

} // namespace pma

#endif
