#include "runtime/search/Beliefs.h"

using namespace llvm;
using namespace pma;

/// Where \p S lies now; empty if it has changed.
static Span carried(Span S, ArrayRef<TokenIndex> Places) {
  if (!S || S.End > Places.size() ||
      is_contained(Places.slice(S.Begin, S.size()), NoToken))
    return {};
  return {Places[S.Begin], Places[S.End - 1] + 1};
}

void Beliefs::advance(uint32_t Size, ArrayRef<TokenIndex> Places) {
  // What was learned on code that is gone says less about what is left.
  double Left = std::min(1.0, (Size + 1.0) / (Now.Size + 1.0));
  for (Tally &T : Tallies) {
    T.Successes *= Left * Left;
    T.Failures *= Left;
  }
  Now = {Now.Step + 1, Size};
  Deletions.carry(Places);
  Diagnosed.carry(Places);
  for (auto &[Key, F] : Failures)
    F.Obstacle = carried(F.Obstacle, Places);
  // To mend a slice again takes only parses.
  for (auto I = Held.begin(); I != Held.end(); ++I)
    if (Size < I->second / 2)
      Held.erase(I);
  erase_if(Groups, [&](const Suspects &G) { return Size < G.When.Size / 4; });
}

void Beliefs::supersede(const Beliefs &Abandoned) {
  Tallies = Abandoned.Tallies;
  Monotonicity = Abandoned.Monotonicity;
}

static double rate(double Successes, double Failures, double Prior) {
  constexpr double PriorWeight = 3;
  return (Successes + PriorWeight * Prior) /
         (Successes + Failures + PriorWeight);
}

double Beliefs::odds(Pass Kind, double Prior) const {
  const Tally &T = Tallies[size_t(Kind)];
  return rate(T.Successes, T.Failures, Prior);
}

double Beliefs::doubtfulOdds() const {
  constexpr double Prior = 0.03;
  return rate(DoubtfulTally.Successes, DoubtfulTally.Failures, Prior);
}

double Beliefs::unexecutedOdds() const {
  constexpr double FailuresAtFirst = 0.3;
  return std::max(0.5, 1 - (FailuresAtFirst + 2 * UnexecutedFailures) /
                               (Unexecuted.size() + 1));
}

double Beliefs::recovery(const Failure &F) const {
  // An error outlasts changes elsewhere until this share of the program is
  // gone.
  constexpr double Outdated = 0.2;
  double Gone = 1 - double(Now.Size) / std::max(F.When.Size, 1U);
  double Chance = !F.Obstacle ? 0.5 : Gone >= Outdated ? Gone : 0;
  return std::ldexp(Chance, 1 - int(F.Rejections));
}

void Beliefs::forgive(uint32_t Step) {
  for (auto I = Failures.begin(); I != Failures.end(); ++I)
    if (const Failure &F = I->second;
        F.When.Step >= Step && !F.Pinned && !F.Rejections && !F.TestedAt)
      Failures.erase(I);
  erase_if(Groups, [&](const Suspects &G) { return G.When.Step >= Step; });
  Deletions.forget(Step);
}

void Beliefs::release() {
  for (Failure &F : make_second_range(Failures))
    F.Pinned = false;
  Held.clear();
  Diagnosed = {};
}

double Beliefs::retryChance(Pass Kind, Moment When, unsigned Failures,
                            double Share) const {
  // Evidence holds until this share of the program has gone since.
  constexpr double LargeShare = 0.1;
  double Outdated = Share < LargeShare ? 0.3 : 0.1;
  double Gone = 1 - double(Now.Size) / std::max(When.Size, 1U);
  double Doubt = 1 - Monotonicity[size_t(Kind)].value();
  if (Gone >= Outdated)
    return std::max(SweepChance, std::ldexp(Doubt * Gone, -int(Failures)));
  double Age = Now.Step - When.Step + 1;
  return SweepChance * Doubt * Age / (Age + 100) / (1 + Failures);
}

const Failure *Beliefs::failureOf(UnitKey Key) const {
  auto Found = Failures.find(Key);
  return Found == Failures.end() ? nullptr : &Found->second;
}

void Beliefs::calibrate(ArrayRef<Member> Group, bool Passed) {
  constexpr double Step = 0.3, Least = 0.15, Most = 8;
  double Risk = 1e-9;
  for (const Member &M : Group)
    Risk += M.Risk;
  // Logistic regression: each factor follows the slope of the log-likelihood.
  for (const Member &M : Group)
    if (M.As == Member::Fresh) {
      double Slope =
          -std::expm1(-M.Risk) * (Passed ? 1 : -1 / std::expm1(Risk));
      double &Factor = M.IsFreeing ? BoldnessIfFreeing : Boldness;
      Factor = std::clamp(Factor * std::exp(Step * Slope), Least, Most);
    }
}

void Beliefs::succeeded(const Member &M, Pass Kind) {
  if (M.As == Member::Fresh)
    ++Tallies[size_t(Kind)].Successes;
  DoubtfulTally.Successes += M.As == Member::Doubtful;
  if (M.As == Member::Retry)
    Monotonicity[size_t(Kind)].observe(/*Held=*/false);
}

void Beliefs::failed(const Member &M, Pass Kind, Moment When, Basis How,
                     double Weight) {
  Failure &F = Failures[M.Key];
  F.When = When;
  if (M.As == Member::Dead && How == Basis::Screened)
    hold(M.Key);
  else
    F.Pinned |= M.As == Member::Dead;
  if (M.As == Member::Fresh && How != Basis::Screened) {
    // A failure that was expected, for the unit's size, says less of its pass.
    Weight *= std::min(1.0, std::exp(-double(M.Risk)) / odds(Kind));
    Tally &T = Tallies[size_t(Kind)];
    double Kept = 1 - 0.05 * Weight;
    T = {T.Successes * Kept, T.Failures * Kept + Weight};
  }
  if (How == Basis::Screened) {
    F.Rejections += F.Rejections < UINT8_MAX;
    return;
  }
  F.Refuted = When;
  F.Rejections = 0;
  DoubtfulTally.Failures += M.As == Member::Doubtful;
  UnexecutedFailures += M.As == Member::Unexecuted;
  if (How != Basis::Skipped)
    F.TestedAt = When.Step;
  F.Count += F.Count < UINT8_MAX;
  if (M.As == Member::Retry)
    Monotonicity[size_t(Kind)].observe(/*Held=*/true);
}

std::optional<Deletion> pma::deletionOf(const Stage &At,
                                        ArrayRef<UnitIndex> Units) {
  SmallVector<Span, 2> Spans;
  for (UnitIndex I : Units) {
    const Unit &U = At.units()[I];
    for (const Edit &E : U.Edits) {
      if (!E.Text.empty() && !U.pass().has(Erases))
        return std::nullopt;
      Spans.push_back(At.tokens().within(E.Range));
    }
  }
  return Deletion(std::move(Spans));
}
