//===- Move.h - From one text to the next -----------------------*- C++ -*-===//

#ifndef PMA_RUNTIME_SEARCH_EVIDENCE_MOVE_H
#define PMA_RUNTIME_SEARCH_EVIDENCE_MOVE_H

#include "runtime/search/evidence/Prospects.h"

namespace pma {

/// Some units of a text, which are applied together.
struct Move {
  Move(std::shared_ptr<Prospects> From, std::vector<Member> Members)
      : From(std::move(From)), Members(std::move(Members)) {}

  std::vector<UnitIndex> units() const {
    std::vector<UnitIndex> Units;
    for (const Member &M : Members)
      Units.push_back(M.Unit);
    return Units;
  }
  /// The chance that it passes the test if it is valid.
  double chanceIfValid() const {
    double All = 1;
    for (const Member &M : Members)
      All *= M.Chance;
    return All;
  }
  double validity() const {
    double All = 1;
    for (const Member &M : Members)
      All *= M.Validity;
    return All;
  }
  double gain() const { return From->Code.gainOf(Members); }

  std::shared_ptr<Prospects> From;
  std::vector<Member> Members;
  /// The members are dead code, and each comes before all that it uses.
  bool IsSlice = false;
  Validity Screened = Validity::Unknown;
  /// If it is invalid, the kind of its first error.
  uint32_t ErrorKind = 0;
};

} // namespace pma

#endif
