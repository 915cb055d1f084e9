//===- Liveness.h - Which code is alive, and what a unit frees --*- C++ -*-===//
//
// The roots are the external definitions, the code that the test's diagnostic
// mentions, and dead code that has proved to be needed.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_SEARCH_EVIDENCE_LIVENESS_H
#define PMA_RUNTIME_SEARCH_EVIDENCE_LIVENESS_H

#include "runtime/search/core/Graph.h"
#include "runtime/search/evidence/Evidence.h"

namespace pma {

class Liveness {
public:
  /// Refers to both of its arguments. Nothing is alive until the first update.
  Liveness(const ParsedText &Text, const Session &S);
  /// Finds the roots anew, and all that follows from them.
  void update(const Evidence &Learned, const Anchors &Kept);

  const Graph &links() const { return Links; }
  /// Whether the options and the kind of test let the search use \p U.
  bool isOffered(UnitIndex U) const;
  /// Whether the roots reach the code that \p U edits.
  bool isAlive(UnitIndex U) const;
  /// Whether the program's own roots reach nearly all of it.
  bool isMostlyAlive() const;
  /// The code that neither the roots nor \p AlsoKept reach, users first.
  std::vector<UnitIndex> dead(llvm::ArrayRef<UnitIndex> AlsoKept = {}) const;
  /// Whether a list of dead code may be cut between \p A and \p B.
  bool canPart(UnitIndex A, UnitIndex B) const {
    return Links.cycleOf(A) != Links.cycleOf(B);
  }

  /// The tokens that \p U removes, and those that it is expected to leave dead.
  double gainOf(UnitIndex U) const;
  double gainOf(llvm::ArrayRef<Member> Members) const;

private:
  double keptAliveBy(UnitIndex U) const;

  const ParsedText &Text;
  const Session &S;
  Graph Links;
  llvm::BitVector Live;
};

} // namespace pma

#endif
