//===- Prospects.h - The units of one text, assessed ------------*- C++ -*-===//
//
// Gives each unit of a text its gain, its chance, and from those its rank.
// PMA's skip is the mark on a unit against which there is recent evidence.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_SEARCH_EVIDENCE_PROSPECTS_H
#define PMA_RUNTIME_SEARCH_EVIDENCE_PROSPECTS_H

#include "runtime/search/evidence/Liveness.h"

namespace pma {

/// A unit that may be applied.
struct Prospect {
  UnitIndex Unit;
  /// The tokens that it removes or frees.
  float Gain;
  /// The chance that it passes the test if it is valid, and that it is valid.
  float Chance, Validity;
  /// The time that it is expected to waste, in tests.
  float Waste;
  /// Its expected gain for each test that it wastes.
  float Rank;
  /// It is not worth a test until nothing else is left.
  bool IsSkipped;
};

/// Whether \p U makes the text longer.
bool grows(const Unit &U);

class Prospects {
public:
  Prospects(ParsedText Text, Moment When, Evidence &Learned, const Session &S);
  Prospects(const Prospects &) = delete;
  Prospects &operator=(const Prospects &) = delete;

  /// Brings the liveness and the ranks up to date with the evidence, unless
  /// that has changed little. A parse costs \p ParseCost tests.
  void update(double ParseCost);
  /// The units that are alive and on offer, the best first.
  llvm::ArrayRef<Prospect> ranked() const { return Ranked; }
  Member memberOf(const Prospect &P) const;
  /// A member for which the models have no say, such as dead code.
  Member memberOf(UnitIndex U, double Chance) const;

  /// Whether \p U deletes code that never ran, and nothing speaks against it.
  bool isUnexecuted(UnitIndex U) const;
  /// The most telling failure that \p U has had on this very text, or null.
  const Failure *failureHere(UnitIndex U) const;
  /// Whether the tokens are still there that were around the last error of \p
  /// U.
  bool hasSameError(UnitIndex U) const;

  ParsedText Text;
  const Moment When;
  Liveness Code;

private:
  double goneSince(Moment Earlier) const;
  std::optional<Moment> lastFailureOf(UnitIndex U, bool &IsContained) const;
  Features featuresOf(UnitIndex U) const;
  Prospect assess(UnitIndex U, double ParseCost) const;

  Evidence &Learned;
  const Session &S;
  History Deletions;
  /// How many tokens of a stretch the bug is expected to need.
  Suspicion Needed;
  std::vector<Prospect> Ranked;
  /// What Evidence::News was at the last update.
  std::optional<double> UpdatedAt;
};

} // namespace pma

#endif
