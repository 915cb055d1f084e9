//===- Plan.h - The units that make up a candidate --------------*- C++ -*-===//

#ifndef PMA_RUNTIME_SEARCH_AUTO_PLAN_H
#define PMA_RUNTIME_SEARCH_AUTO_PLAN_H

#include "runtime/search/core/History.h"
#include "runtime/search/core/Stage.h"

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

  bool isDead() const { return As == Dead; }
};

struct Plan {
  /// Applied too, but presumed innocent: they passed on an earlier text.
  std::vector<Member> Riders;
  std::vector<Member> Members;
  /// If the members are half of a failed group, the other half.
  std::vector<Member> Rest;
  /// The chance that it passes, and the tokens that it is expected to remove.
  double Chance = 0, Value = 0;
  Moment When;
  /// The screen has rejected it, and the test is to be asked all the same.
  bool Overrule = false;
  /// The members are the riders, on their own.
  bool Merges = false;
  /// It runs only because a worker is idle.
  bool IsSpare = false;
  /// The members are known to be valid, or are part of a group that was.
  bool IsValid = false;
  /// Its only member gives the program a new root. That may add tokens, and
  /// pays only together with the slice that follows.
  bool MovesRoot = false;
  /// It deletes all function definitions off the path to the bug. That, too, is
  /// tested together with the slice that follows.
  bool IsOffPath = false;

  /// Whether it deletes dead code, and is no half of a group that failed.
  bool isWholeSlice() const {
    return Members.front().isDead() && !Merges && Rest.empty();
  }
};

} // namespace pma

#endif
