#include "runtime/search/auto/PassOdds.h"

using namespace llvm;
using namespace pma;

double PassOdds::Tally::rate(double Prior) const {
  return (Successes + tuning::PriorWeight * Prior) /
         (Successes + Failures + tuning::PriorWeight);
}

double PassOdds::unexecutedOdds(size_t Count) const {
  double Expected = tuning::UnexecutedFailures +
                    tuning::UnexecutedFailuresPerSeen * UnexecutedFailures;
  return std::max(tuning::LeastUnexecutedOdds,
                  1 - Expected / double(Count + 1));
}

double PassOdds::calibrated(double Chance, bool IsFreeing) const {
  double Factor = IsFreeing ? OddsFactorIfFreeing : OddsFactor;
  return Chance * (Factor / (1 + (Factor - 1) * Chance));
}

void PassOdds::calibrate(ArrayRef<Member> Group, bool Passed) {
  double Risk = 1e-9;
  for (const Member &M : Group)
    Risk += M.Risk;
  // Logistic regression: each factor follows the slope of the log-likelihood.
  for (const Member &M : Group)
    if (M.As == Member::Fresh) {
      double Slope =
          -std::expm1(-M.Risk) * (Passed ? 1 : -1 / std::expm1(Risk));
      double &Factor = M.IsFreeing ? OddsFactorIfFreeing : OddsFactor;
      Factor = std::clamp(Factor * std::exp(tuning::CalibrationStep * Slope),
                          tuning::LeastOddsFactor, tuning::MostOddsFactor);
    }
}

void PassOdds::succeeded(const Member &M, Pass Kind) {
  Tallies[size_t(Kind)].Successes += M.As == Member::Fresh;
  Doubtful.Successes += M.As == Member::Doubtful;
  if (M.As == Member::Retry)
    Monotonicity[size_t(Kind)].observe(/*Held=*/false);
}

void PassOdds::refuted(const Member &M, Pass Kind, double Weight) {
  if (M.As == Member::Fresh) {
    // A failure that was expected, for the unit's size, says less of its pass.
    Weight *= std::min(1.0, std::exp(-double(M.Risk)) / odds(Kind));
    Tally &T = Tallies[size_t(Kind)];
    double Kept = 1 - tuning::ForgottenPerFailure * Weight;
    T = {T.Successes * Kept, T.Failures * Kept + Weight};
  }
  Doubtful.Failures += M.As == Member::Doubtful;
  UnexecutedFailures += M.As == Member::Unexecuted;
  if (M.As == Member::Retry)
    Monotonicity[size_t(Kind)].observe(/*Held=*/true);
}

void PassOdds::fade(double Left) {
  // The easy units are the ones that have gone, so successes fade faster.
  for (Tally &T : Tallies)
    T = {T.Successes * (Left * Left), T.Failures * Left};
}

void PassOdds::supersede(const PassOdds &Abandoned) {
  Tallies = Abandoned.Tallies;
  Monotonicity = Abandoned.Monotonicity;
}
