#include "runtime/search/Beliefs.h"

using namespace llvm;
using namespace pma;

void Beliefs::advance(uint32_t Size, ArrayRef<TokenIndex> Places) {
  // What was learned on code that is gone says less about what is left.
  double Left = std::min(1.0, (Size + 1.0) / (Now.Size + 1.0));
  for (Tally &T : Tallies) {
    T.Successes *= Left * Left;
    T.Failures *= Left;
  }
  Now = {Now.Step + 1, Size};
  Deletions.carry(Places);
  erase_if(Groups, [&](const Suspects &G) { return Size < G.When.Size / 4; });
}

void Beliefs::supersede(const Beliefs &Abandoned) {
  Tallies = Abandoned.Tallies;
  Monotonicity = Abandoned.Monotonicity;
}

double Beliefs::odds(Pass Kind) const {
  constexpr double PriorWeight = 3;
  const Tally &T = Tallies[size_t(Kind)];
  return (T.Successes + PriorWeight * infoOf(Kind).Odds) /
         (T.Successes + T.Failures + PriorWeight);
}

double Beliefs::retryChance(Pass Kind, Moment When, unsigned Failures) const {
  // Evidence holds until this share of the program has gone since.
  constexpr double Outdated = 0.3;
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

void Beliefs::succeeded(const Member &M, Pass Kind) {
  if (M.As == Member::Fresh)
    ++Tallies[size_t(Kind)].Successes;
  if (M.As == Member::Retry)
    Monotonicity[size_t(Kind)].observe(/*Held=*/false);
}

void Beliefs::failed(const Member &M, Pass Kind, Moment When, Basis How,
                     double Weight) {
  Failure &F = Failures[M.Key];
  F.When = When;
  F.Pinned |= M.As == Member::Dead;
  if (M.As == Member::Fresh) {
    // A failure that was expected, for the unit's size, says less of its pass.
    Weight *= std::min(1.0, std::exp(-double(M.Risk)) / odds(Kind));
    Tally &T = Tallies[size_t(Kind)];
    double Kept = 1 - 0.05 * Weight;
    T = {T.Successes * Kept, T.Failures * Kept + Weight};
  }
  if (How == Basis::Screened)
    return;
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
