//===- Assess.cpp - The planner's gain and chance for each unit -----------===//

#include "runtime/search/Planner.h"

using namespace llvm;
using namespace pma;

bool Planner::isOffered(UnitIndex U) const {
  return S.Options.Passes[size_t(At.units()[U].Kind)] && At.isAllowed(U);
}

void Planner::findLive() {
  Roots.assign(Links.roots().begin(), Links.roots().end());
  for (UnitIndex U : Links.usersFirst()) {
    const Failure *F = Known.failureOf(At.keyOf(U));
    if ((F && F->Pinned) || !S.Options.uses(Mechanism::Slicing) ||
        !isOffered(U))
      Roots.push_back(U);
  }
  Live = BitVector(At.units().size());
  Links.mark(Roots, Live);
}

double Planner::gainOf(UnitIndex U) const {
  // Fewer bytes are progress too, but less than any token.
  const Unit &It = At.units()[U];
  double Freed = Links.retained(U);
  if (It.Parent != NoUnit && !It.pass().isStructural() &&
      It.pass().has(Frees | Erases | Unlinks)) {
    double Share =
        double(It.extent().size()) / At.units()[It.Parent].extent().size();
    Freed = Links.retained(It.Parent) * (It.pass().has(Frees) ? 1 : Share);
  }
  return std::max(0.2, It.Weight + Freed);
}

double Planner::gainOf(ArrayRef<UnitIndex> Units) const {
  BitVector Chosen(At.units().size());
  for (UnitIndex U : Units)
    Chosen.set(U);
  double Gain = 0;
  for (UnitIndex U : Units) {
    UnitIndex Outer = At.units()[U].Parent;
    while (Outer != NoUnit && !Chosen[Outer])
      Outer = At.units()[Outer].Parent;
    Gain += Outer == NoUnit ? gainOf(U) : 0;
  }
  return Gain;
}

static bool grows(const Unit &U) {
  int64_t Bytes = 0;
  for (const Edit &E : U.Edits)
    Bytes += int64_t(E.Text.size()) - E.Range.size();
  return U.Weight < 0 || (U.Weight == 0 && Bytes > 0);
}

/// How many needed tokens \p U is expected to do away with.
static double lossesOf(const Unit &U, const Tokens &Toks,
                       const Suspicion &Needed) {
  bool KeepsMeaning = !U.pass().has(Erases | Guess | Unlinks) &&
                      any_of(U.Edits, [](auto &E) { return !E.Text.empty(); });
  double Losses = 0;
  if (!KeepsMeaning)
    for (const Edit &E : U.Edits)
      Losses += Needed.of(Toks.within(E.Range));
  return Losses;
}

std::optional<Planner::Item> Planner::assess(UnitIndex Index,
                                             const Suspicion &Needed) {
  constexpr double NeededChance = 1e-3, MostSuspect = 0.9;
  const Unit &U = At.units()[Index];
  UnitIndex Home = U.pass().isStructural() ? Index : U.Parent;
  if ((Home != NoUnit && !Live[Home]) || grows(U) || U.pass().Level == Finish ||
      !isOffered(Index))
    return std::nullopt;
  Item I{.Unit = Index, .As = Member::Other, .Gain = gainOf(Index)};

  uint32_t Step = Known.now().Step;
  const Failure *Own = Known.failureOf(At.keyOf(Index));
  if (Own && Own->TestedAt == Step)
    return std::nullopt;
  // A guess gets at most one test. The parser may be asked again after each
  // change.
  bool IsGuess = U.pass().has(Guess) && !S.Options.Thorough;
  if (Own && IsGuess &&
      (Own->When.Step == Step ||
       (Own->Count && Known.retryChance(U.Kind, Own->When, Own->Count) <
                          Beliefs::SweepChance)))
    return std::nullopt;
  if (Own && Own->When.Step == Step) {
    // Only the test's own word is missing. The longest without it go first.
    double Age = Own->TestedAt ? Step - *Own->TestedAt : Step + 1;
    I.Chance = 1e-12 * Age * Known.odds(U.Kind) / I.Gain;
    I.Overrule = true;
    return I;
  }

  std::optional<Moment> Evidence;
  if (std::optional<Deletion> D = deletionOf(At, Index))
    Evidence = Known.Deletions.evidenceAgainst(*D);
  if (Own && (!Evidence || Own->When.Step > Evidence->Step))
    Evidence = Own->When;
  if (Evidence && !S.Options.uses(Mechanism::Skipping)) {
    // As other reducers do: try it all again, once the rest is done.
    I.Chance = Own ? Beliefs::SweepChance * (Step - Own->When.Step) / I.Gain
                   : Known.odds(U.Kind);
    I.Chance = std::min(I.Chance, 0.5);
    return I;
  }
  if (Evidence) {
    I.As = Member::Retry;
    I.Chance = Known.retryChance(U.Kind, *Evidence, Own ? Own->Count : 0);
    // Each failure that it holds would have to be outdated.
    I.Chance *=
        std::exp2(std::clamp(1 - lossesOf(U, At.tokens(), Needed), -8.0, 0.0));
    if (IsGuess && I.Chance < Beliefs::SweepChance)
      return std::nullopt;
  } else if (Links.isNeeded(Index)) {
    I.Chance = NeededChance;
  } else {
    I.As = Member::Fresh;
    I.Chance = Known.odds(U.Kind);
    // The more a unit removes, the likelier it holds a part of the bug.
    double Share = std::min(0.9, I.Gain / (At.tokens().size() + 1));
    if (U.pass().isStructural() || U.pass().has(Erases))
      I.Chance *= std::pow(1 - Share, 3);
    I.Chance *= 1 - std::min(MostSuspect, lossesOf(U, At.tokens(), Needed));
  }
  return I;
}

void Planner::reassess() {
  if (std::exchange(LiveIsStale, false)) {
    findLive();
    ItemsAreStale = true;
  }
  if (!std::exchange(ItemsAreStale, false))
    return;
  Items.clear();
  Judged.reset();
  News = 0;
  Suspicion Needed = S.Options.uses(Mechanism::Skipping)
                         ? Known.Deletions.suspicion()
                         : Suspicion({});
  for (UnitIndex U = 0; U < At.units().size(); ++U)
    if (std::optional<Item> I = assess(U, Needed);
        I && I->Chance >= Known.LeastChance)
      Items.push_back(*I);
  bool ByYield = S.Options.uses(Mechanism::Yield);
  auto Order = [&](const Item &I) {
    if (ByYield || I.Chance < Beliefs::SweepChance)
      return std::pair(I.Chance < Beliefs::SweepChance, -I.rank());
    return std::pair(false, double(At.units()[I.Unit].Kind));
  };
  stable_sort(
      Items, [&](const Item &A, const Item &B) { return Order(A) < Order(B); });
}

std::optional<Plan> Planner::nextGrowth() const {
  std::optional<UnitIndex> Least;
  for (auto [I, U] : enumerate(At.units()))
    if (U.pass().has(MayGrow) && grows(U) && !Known.failureOf(At.keyOf(I)) &&
        isOffered(I) && (!Least || U.Weight > At.units()[*Least].Weight))
      Least = I;
  if (!Least)
    return std::nullopt;
  return planOf({{At.keyOf(*Least), 1, Member::Other}}, 1);
}
