#include "runtime/search/auto/Beliefs.h"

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
  fade(std::min(1.0, (Size + 1.0) / (Now.Size + 1.0)));
  Now = {Now.Step + 1, Size};
  Deletions.carry(Places);
  Diagnosed.carry(Places);
  for (auto &[Key, F] : Failures)
    F.Obstacle = carried(F.Obstacle, Places);
  // To mend a slice again takes only parses.
  for (auto I = Held.begin(); I != Held.end(); ++I)
    if (Size < I->second / tuning::ShrinkForRevived)
      Held.erase(I);
  erase_if(Groups, [&](const Suspects &G) {
    return Size < G.When.Size / tuning::ShrinkForGroup;
  });
}

double Beliefs::recovery(const Failure &F) const {
  double Gone = goneSince(F.When);
  double Chance = !F.Obstacle ? tuning::ErrorGoneChance
                  : Gone >= tuning::OutdatedShareOfError ? Gone
                                                         : 0;
  // Each further rejection halves it.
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
  assert(When.Step <= Now.Step && "evidence comes from the past");
  double Gone = goneSince(When), Doubt = 1 - confidence(Kind);
  if (Gone >= (Share < tuning::LargeUnitShare ? tuning::OutdatedShare
                                              : tuning::OutdatedShareIfLarge))
    return std::max(SweepChance, std::ldexp(Doubt * Gone, -int(Failures)));
  double Age = Now.Step - When.Step + 1;
  return SweepChance * Doubt * Age / (Age + tuning::OldFailureSteps) /
         (1 + Failures);
}

const Failure *Beliefs::failureOf(UnitKey Key) const {
  auto Found = Failures.find(Key);
  return Found == Failures.end() ? nullptr : &Found->second;
}

void Beliefs::failed(const Member &M, Pass Kind, Moment When, Basis How,
                     double Weight) {
  Failure &F = Failures[M.Key];
  F.When = When;
  if (How == Basis::Screened) {
    if (M.isDead())
      hold(M.Key);
    F.Rejections += F.Rejections < UINT8_MAX;
    return;
  }
  refuted(M, Kind, Weight);
  F.Pinned |= M.isDead();
  F.Refuted = When;
  F.Rejections = 0;
  if (How != Basis::Skipped)
    F.TestedAt = When.Step;
  F.Count += F.Count < UINT8_MAX;
}

std::optional<Deletion> pma::deletionOf(const Stage &Current,
                                        ArrayRef<UnitIndex> Units) {
  SmallVector<Span, 2> Spans;
  for (UnitIndex I : Units) {
    const Unit &U = Current.units()[I];
    for (const Edit &E : U.Edits) {
      if (!E.Text.empty() && !U.pass().has(Erases))
        return std::nullopt;
      Spans.push_back(Current.tokens().within(E.Range));
    }
  }
  return Deletion(std::move(Spans));
}
