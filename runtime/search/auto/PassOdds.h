//===- PassOdds.h - How often each kind of unit passes ----------*- C++ -*-===//

#ifndef PMA_RUNTIME_SEARCH_AUTO_PASSODDS_H
#define PMA_RUNTIME_SEARCH_AUTO_PASSODDS_H

#include "runtime/search/auto/Plan.h"
#include "runtime/search/core/Confidence.h"

namespace pma {

class PassOdds {
public:
  /// The recent success rate of fresh units of \p Kind.
  double odds(Pass Kind) const { return odds(Kind, infoOf(Kind).Odds); }
  /// The same for a unit whose chance would be \p Prior in a new run.
  double odds(Pass Kind, double Prior) const {
    return Tallies[size_t(Kind)].rate(Prior);
  }
  double doubtfulOdds() const { return Doubtful.rate(tuning::DoubtfulPrior); }
  /// The same for each of \p Count units that never ran.
  double unexecutedOdds(size_t Count) const;
  /// \p Chance, corrected by how such estimates have lately turned out.
  double calibrated(double Chance, bool IsFreeing) const;
  /// PMA's confidence that a unit of \p Kind which has failed will fail again.
  double confidence(Pass Kind) const {
    return Monotonicity[size_t(Kind)].value();
  }

  void succeeded(const Member &M, Pass Kind);
  void calibrate(llvm::ArrayRef<Member> Group, bool Passed);
  /// Keeps what \p Abandoned, a later state, has learned about passes.
  void supersede(const PassOdds &Abandoned);

  /// By this factor fresh units have lately done better than their odds.
  union {
    double OddsFactor = 1;
    double Boldness; // An earlier name.
  };

protected:
  void refuted(const Member &M, Pass Kind, double Weight);
  /// Only the share \p Left of the program remains.
  void fade(double Left);

private:
  struct Tally {
    double Successes = 0, Failures = 0;
    double rate(double Prior) const;
  };
  std::array<Tally, NumPasses> Tallies;
  std::array<Confidence, NumPasses> Monotonicity;
  Tally Doubtful;
  unsigned UnexecutedFailures = 0;
  double OddsFactorIfFreeing = 1;
};

} // namespace pma

#endif
