//===- Assess.cpp - The planner's gain and chance for each unit -----------===//

#include "runtime/lexical/Lexical.h"
#include "runtime/search/Planner.h"

using namespace llvm;
using namespace pma;

bool Planner::isOffered(UnitIndex U) const {
  const Unit &It = At.units()[U];
  // Where a function can do without a body, `body` does more than a stub.
  if ((It.Kind == Pass::Stubs && !S.links() &&
       (It.Parent == NoUnit || !Links.isNeeded(It.Parent))) ||
      (isEntry(U) &&
       (It.Parent == NoUnit || !edits(It.Parent, Known.Diagnosed.Entrances))))
    return false;
  return S.Options.Passes[size_t(It.Kind)] && At.isAllowed(U);
}

bool Planner::isMostlyAlive() const {
  constexpr double LittleDead = 0.15;
  BitVector Reached(At.units().size());
  Links.mark(Links.roots(), Reached);
  double Dead = 0;
  for (UnitIndex U : Links.usersFirst())
    if (UnitIndex Parent = At.units()[U].Parent;
        !Reached[U] && (Parent == NoUnit || Reached[Parent]))
      Dead += At.units()[U].Weight;
  return Dead <= LittleDead * At.tokens().size();
}

/// A bug needs few of a large file's external functions. So once the rest of
/// the dead code is gone, they count as dead too, and are bisected.
void Planner::doubtRoots() {
  constexpr size_t Many = 64;
  if (Roots.size() < Many || !isMostlyAlive())
    return;
  const Tokens &Toks = At.tokens();
  erase_if(Roots, [&](UnitIndex U) {
    const Unit &It = At.units()[U];
    return It.Kind == Pass::Declarations && !isMentioned(U) &&
           Toks.find(Toks.within(It.extent()), "main") == NoToken;
  });
}

/// The bug lies in the functions that the diagnostic names, and in the code
/// that the test could not do without. The calls that lead there are as needed.
void Planner::findApproach() {
  BitVector Goals(At.units().size());
  for (auto [I, U] : enumerate(At.units())) {
    if (U.Kind != Pass::Bodies && U.Kind != Pass::Statements)
      continue;
    const Failure *F = Known.failureOf(At.keyOf(I));
    Goals[I] = (U.Kind == Pass::Bodies && isOnPath(I)) ||
               (F && F->Refuted && S.Options.uses(Mechanism::Skipping));
  }
  Approach = Goals.any() ? Links.waysTo(Goals) : std::move(Goals);
}

/// The bodies on the diagnostic's path are few, and most other code is there
/// for their sake. So to cut a share of them tends to free that share of it.
void Planner::findFocus() {
  Focus.reset();
  double FocusTokens = 1;
  for (auto [I, U] : enumerate(At.units()))
    if (U.Kind == Pass::Bodies && !Focus[I] && isOnPath(I)) {
      Links.markSubtree(I, Focus);
      FocusTokens += U.Weight;
    }
  FreedPerFocusToken = std::max(0.0, At.tokens().size() / FocusTokens - 1);
}

void Planner::findLive() {
  Roots.assign(Links.roots().begin(), Links.roots().end());
  doubtRoots();
  for (UnitIndex U : Links.usersFirst()) {
    const Failure *F = Known.failureOf(At.keyOf(U));
    if ((F && F->Pinned) || Known.isHeld(At.keyOf(U)) || isMentioned(U) ||
        !S.Options.uses(Mechanism::Slicing) || !isOffered(U))
      Roots.push_back(U);
  }
  Live = BitVector(At.units().size());
  Links.mark(Roots, Live);
}

double Planner::gainOf(UnitIndex U) const {
  // Fewer bytes are progress too, but less than any token.
  const Unit &It = At.units()[U];
  double Freed = Links.retained(U);
  if (It.Parent != NoUnit && It.pass().has(OnPath))
    Freed = std::max(0.0, At.tokens().size() - Links.retained(It.Parent)) / 2;
  else if (It.Parent != NoUnit && It.pass().has(Frees))
    Freed = Links.retained(It.Parent);
  else if (!It.pass().isStructural())
    for (UnitIndex Target : It.Uses)
      Freed += Links.share(Target);
  if (It.Parent != NoUnit && Focus[It.Parent] && !isEntry(U))
    Freed = std::max(Freed, FreedPerFocusToken * It.Weight);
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

static bool keepsMeaning(const Unit &U) {
  return !U.pass().has(Erases | Guess | Unlinks) &&
         any_of(U.Edits, [](auto &E) { return !E.Text.empty(); });
}

bool Planner::isDoubtful(const Item &I) const {
  const Unit &U = At.units()[I.Unit];
  // A body that is alive has a caller.
  if (U.Kind == Pass::Bodies && S.links())
    return true;
  if (U.pass().has(OnPath))
    return false;
  if (!keepsMeaning(U) &&
      (Approach[I.Unit] || (U.Edits.size() <= 2 && isOnPath(I.Unit))))
    return true;
  // If the test needs a statement or a body, then most likely for what that
  // keeps alive.
  constexpr double Little = 20;
  if (U.pass().isStructural() || U.pass().has(Resolves | MayGrow))
    return false;
  double Lost = 0;
  for (UnitIndex Target : U.Uses)
    if (Approach[Target])
      Lost += Links.share(Target);
  if (Lost > Little)
    return true;
  return U.Parent != NoUnit && Approach[U.Parent] &&
         (At.units()[U.Parent].Kind == Pass::Statements ||
          U.pass().has(Frees)) &&
         I.Gain - U.Weight > std::max(Little, Links.retained(U.Parent) / 2);
}

/// How many needed tokens \p U is expected to do away with.
static double lossesOf(const Unit &U, const Tokens &Toks,
                       const Suspicion &Needed) {
  double Losses = 0;
  if (!keepsMeaning(U))
    for (const Edit &E : U.Edits)
      Losses += Needed.of(Toks.within(E.Range));
  return Losses;
}

/// For a unit against which there is no evidence.
void Planner::assessFresh(Item &I, const Suspicion &Needed) const {
  constexpr double NeededChance = 1e-3, MostSuspect = 0.9, Surest = 0.95,
                   MostRaised = 0.85, PlacesNeeded = 20,
                   UnexecutedValid = 0.998;
  const Unit &U = At.units()[I.Unit];
  if (Links.isNeeded(I.Unit) || Known.isHeld(At.keyOf(I.Unit))) {
    I.Chance = NeededChance;
    return;
  }
  if (Known.Unexecuted.contains(At.keyOf(I.Unit))) {
    I.As = Member::Unexecuted;
    I.Chance = Known.unexecutedOdds();
    if (!Known.failureOf(At.keyOf(I.Unit)))
      I.Valid = UnexecutedValid;
    return;
  }
  // The table's odds are of all units, and the invalid ones never pass.
  double Prior = U.pass().Odds;
  if (Filter)
    Prior =
        std::max(Prior, std::min(MostRaised, Prior / Filter->validity(U.Kind)));
  // The more a unit removes, the likelier it holds one of the few places that
  // a bug needs.
  double Share = std::min(0.9, I.Gain / (At.tokens().size() + 1));
  if (U.pass().isStructural())
    Prior = std::max(Prior, std::min(Surest, std::exp(-PlacesNeeded * Share)));
  I.As = isDoubtful(I) ? Member::Doubtful : Member::Fresh;
  I.Chance = Known.odds(U.Kind, Prior) *
             (I.As == Member::Doubtful ? Known.doubtfulOdds() : 1);
  if (U.pass().isStructural() || U.pass().has(Erases))
    I.Chance *= std::pow(1 - Share, 3);
  I.Chance *= 1 - std::min(MostSuspect, lossesOf(U, At.tokens(), Needed));
  constexpr double Much = 60;
  I.IsFreeing = I.Gain > 2 * U.Weight + Much;
  double Factor = I.IsFreeing ? Known.BoldnessIfFreeing : Known.Boldness;
  I.Chance *= Factor / (1 + (Factor - 1) * I.Chance);
}

std::optional<Planner::Item> Planner::assess(UnitIndex Index,
                                             const Suspicion &Needed) {
  const Unit &U = At.units()[Index];
  UnitIndex Home = U.pass().isStructural() ? Index : U.Parent;
  if ((Home != NoUnit && !Live[Home]) || (grows(U) && !isEntry(Index)) ||
      U.pass().Level == Finish || !isOffered(Index))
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
  // A syntax error stays for as long as the tokens around it do.
  if (Own && Own->Rejections && !U.pass().NeedsAST && Filter &&
      Filter->isConvinced() &&
      Own->Obstacle.overlaps(At.tokens().within(U.extent())))
    return std::nullopt;
  if (Own && Own->When.Step == Step) {
    // Only the test's own word is missing. The longest without it go first.
    double Age = Own->TestedAt ? Step - *Own->TestedAt : Step + 1;
    I.Chance = 1e-20 * Age * Known.odds(U.Kind) / std::max(1.0, I.Gain);
    I.Overrule = true;
    return I;
  }

  // A candidate that hangs costs several tests. One that passes with an endless
  // loop or a stray value makes later ones hang, or fail at random. So these
  // wait for the sweep.
  if (U.IsHazardous && S.links() && !keepsMeaning(U)) {
    I.Chance = Beliefs::SweepChance / 2;
    return IsGuess ? std::nullopt : std::optional(I);
  }

  std::optional<Moment> Evidence;
  if (std::optional<Deletion> D = deletionOf(At, Index))
    Evidence = Known.Deletions.evidenceAgainst(*D);
  I.Valid = Filter ? Filter->validity(U.Kind) : 1;
  if (Own) {
    double Recovery = Own->Rejections ? Known.recovery(*Own) : 1;
    std::optional<Moment> Last = Recovery > 0 ? Own->Refuted : Own->When;
    if (Last && (!Evidence || Last->Step > Evidence->Step))
      Evidence = Last;
    I.Valid *= Recovery > 0 ? Recovery : 1;
  }
  if (Evidence && !S.Options.uses(Mechanism::Skipping)) {
    // As other reducers do: try it all again, once the rest is done.
    I.Chance = Own ? Beliefs::SweepChance * (Step - Own->When.Step) / I.Gain
                   : Known.odds(U.Kind);
    I.Chance = std::min(I.Chance, 0.5);
    return I;
  }
  if (Evidence) {
    I.As = Member::Retry;
    I.Chance = Known.retryChance(U.Kind, *Evidence, Own ? Own->Count : 0,
                                 I.Gain / (At.tokens().size() + 1));
    // Each failure that it holds would have to be outdated.
    I.Chance *=
        std::exp2(std::clamp(1 - lossesOf(U, At.tokens(), Needed), -8.0, 0.0));
    // In the sweep, what is surest to stay goes last, and so only once.
    if (I.Chance < Beliefs::SweepChance)
      I.Chance /= std::max(1.0, I.Gain);
  } else {
    assessFresh(I, Needed);
  }
  // The sweep will test it anyway. To do so sooner pays only if it is expected
  // to spare a test, which is what about one and a half tokens take.
  constexpr double LongShot = 0.04, TokensPerTest = 1.5;
  if (I.Chance >= Beliefs::SweepChance && I.Chance < LongShot &&
      I.Chance * I.Gain < TokensPerTest && S.Options.uses(Mechanism::Skipping))
    I.Chance = Beliefs::SweepChance * (0.5 + I.Chance);
  if (IsGuess && Evidence && I.Chance < Beliefs::SweepChance)
    return std::nullopt;
  return I;
}

void Planner::reassess() {
  if (std::exchange(LiveIsStale, false)) {
    findLive();
    ItemsAreStale = true;
  }
  if (!std::exchange(ItemsAreStale, false))
    return;
  findApproach();
  findFocus();
  Items.clear();
  Judged.reset();
  News = 0;
  Suspicion Needed = S.Options.uses(Mechanism::Skipping)
                         ? Known.Deletions.suspicion()
                         : Suspicion({});
  // What an invalid unit wastes, in tests: it takes a few parses to find.
  constexpr double Parses = 2.5;
  double ScreenCost =
      Filter ? std::min(Parses, Parses * Filter->cost(At.program().bytes()) /
                                    (S.testCost() + 1e-6))
             : 1;
  for (UnitIndex U = 0; U < At.units().size(); ++U)
    if (std::optional<Item> I = assess(U, Needed);
        I && I->Chance >= Known.LeastChance) {
      I->Rank = I->Gain * I->Valid * I->Chance /
                (I->Valid * (1 - I->Chance) + (1 - I->Valid) * ScreenCost);
      Items.push_back(*I);
    }
  bool ByYield = S.Options.uses(Mechanism::Yield);
  auto Order = [&](const Item &I) {
    if (I.Chance < Beliefs::SweepChance)
      return std::pair(true, -I.Chance);
    return std::pair(false,
                     ByYield ? -I.Rank : double(At.units()[I.Unit].Kind));
  };
  stable_sort(
      Items, [&](const Item &A, const Item &B) { return Order(A) < Order(B); });
}

std::optional<Plan> Planner::nextGrowth() const {
  std::optional<UnitIndex> Least;
  for (auto [I, U] : enumerate(At.units()))
    if (U.pass().has(MayGrow) && grows(U) && !isEntry(I) &&
        !Known.failureOf(At.keyOf(I)) && isOffered(I) &&
        (!Least || U.Weight > At.units()[*Least].Weight))
      Least = I;
  if (!Least)
    return std::nullopt;
  return planOf({{At.keyOf(*Least), 1, Member::Other}}, 1);
}
