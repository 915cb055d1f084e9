//===- Assess.cpp - The planner's gain and chance for each unit -----------===//

#include "runtime/lexical/Lexical.h"
#include "runtime/search/auto/Planner.h"

using namespace llvm;
using namespace pma;

bool Planner::isOffered(UnitIndex U) const {
  const Unit &It = Current.units()[U];
  // Where a function can do without a body, `body` does more than a stub.
  if ((It.Kind == Pass::Stubs && !S.links() &&
       (It.Parent == NoUnit || !Links.isNeeded(It.Parent))) ||
      (isEntry(U) &&
       (It.Parent == NoUnit || !edits(It.Parent, Learned.Diagnosed.Entrances))))
    return false;
  return S.Options.Passes[size_t(It.Kind)] && Current.isAllowed(U);
}

bool Planner::isMostlyAlive() const {
  BitVector Reached(Current.units().size());
  Links.mark(Links.roots(), Reached);
  double Dead = 0;
  for (UnitIndex U : Links.usersFirst())
    if (UnitIndex Parent = Current.units()[U].Parent;
        !Reached[U] && (Parent == NoUnit || Reached[Parent]))
      Dead += Current.units()[U].Weight;
  return Dead <= tuning::LittleDeadShare * Current.tokens().size();
}

/// A bug needs few of a large file's external functions. So once the rest of
/// the dead code is gone, they count as dead too, and are bisected.
void Planner::doubtRoots() {
  if (Roots.size() < tuning::ManyRoots || !isMostlyAlive())
    return;
  const Tokens &Toks = Current.tokens();
  erase_if(Roots, [&](UnitIndex U) {
    const Unit &It = Current.units()[U];
    return It.Kind == Pass::Declarations && !isMentioned(U) &&
           Toks.find(Toks.within(It.extent()), "main") == NoToken;
  });
}

/// The bug lies in the functions that the diagnostic names, and in the code
/// that the test could not do without. The calls that lead there are as needed.
void Planner::findApproach() {
  BitVector Goals(Current.units().size());
  for (auto [I, U] : enumerate(Current.units())) {
    if (U.Kind != Pass::Bodies && U.Kind != Pass::Statements)
      continue;
    const Failure *F = Learned.failureOf(Current.keyOf(I));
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
  for (auto [I, U] : enumerate(Current.units()))
    if (U.Kind == Pass::Bodies && !Focus[I] && isOnPath(I)) {
      Links.markSubtree(I, Focus);
      FocusTokens += U.Weight;
    }
  uint32_t Size = Current.tokens().size();
  FreedPerFocusToken = std::max(0.0, Size / FocusTokens - 1);
  if (Size >= tuning::MediumTierAffordableBelow)
    FreedPerFocusToken *= tuning::FocusShareIfLarge;
}

void Planner::findLive() {
  Roots.assign(Links.roots().begin(), Links.roots().end());
  doubtRoots();
  for (UnitIndex U : Links.usersFirst()) {
    const Failure *F = Learned.failureOf(Current.keyOf(U));
    if ((F && F->Pinned) || Learned.isHeld(Current.keyOf(U)) ||
        isMentioned(U) || !S.Options.uses(Mechanism::Slicing) || !isOffered(U))
      Roots.push_back(U);
  }
  Live = BitVector(Current.units().size());
  Links.mark(Roots, Live);
}

double Planner::gainOf(UnitIndex U) const {
  const Unit &It = Current.units()[U];
  double Freed = Links.retained(U);
  if (It.Parent != NoUnit && It.pass().has(OnPath))
    Freed = std::max(0.0, Current.tokens().size() - Links.retained(It.Parent)) *
            tuning::NewRootShare;
  else if (It.Parent != NoUnit && It.pass().has(Frees))
    Freed = Links.retained(It.Parent);
  else if (!It.pass().isStructural())
    for (UnitIndex Target : It.Uses)
      Freed += Links.share(Target);
  if (It.Parent != NoUnit && Focus[It.Parent] && !isEntry(U))
    Freed = std::max(Freed, FreedPerFocusToken * It.Weight);
  return std::max(tuning::LeastGain, It.Weight + Freed);
}

double Planner::gainOf(ArrayRef<UnitIndex> Units) const {
  BitVector Chosen(Current.units().size());
  for (UnitIndex U : Units)
    Chosen.set(U);
  double Gain = 0;
  for (UnitIndex U : Units) {
    UnitIndex Outer = Current.units()[U].Parent;
    while (Outer != NoUnit && !Chosen[Outer])
      Outer = Current.units()[Outer].Parent;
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
  const Unit &U = Current.units()[I.Unit];
  // A body that is alive has a caller.
  if (U.Kind == Pass::Bodies && S.links())
    return true;
  if (U.pass().has(OnPath))
    return false;
  if (!keepsMeaning(U) &&
      (Approach[I.Unit] ||
       (U.shape() != Shape::WithRepairs && isOnPath(I.Unit))))
    return true;
  // If the test needs a statement or a body, then most likely for what that
  // keeps alive.
  if (U.pass().isStructural() || U.pass().has(Resolves | MayGrow))
    return false;
  double Lost = 0;
  for (UnitIndex Target : U.Uses)
    if (Approach[Target])
      Lost += Links.share(Target);
  if (Lost > tuning::DoubtfulTokens)
    return true;
  return U.Parent != NoUnit && Approach[U.Parent] &&
         (Current.units()[U.Parent].Kind == Pass::Statements ||
          U.pass().has(Frees)) &&
         I.Gain - U.Weight >
             std::max(tuning::DoubtfulTokens,
                      Links.retained(U.Parent) * tuning::DoubtfulShare);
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
  const Unit &U = Current.units()[I.Unit];
  if (Links.isNeeded(I.Unit) || Learned.isHeld(Current.keyOf(I.Unit))) {
    I.Chance = tuning::NeededChance;
    return;
  }
  if (Learned.Unexecuted.contains(Current.keyOf(I.Unit))) {
    I.As = Member::Unexecuted;
    I.Chance = Learned.unexecutedOdds(Learned.Unexecuted.size());
    if (!Learned.failureOf(Current.keyOf(I.Unit)))
      I.Valid = tuning::UnexecutedValid;
    return;
  }
  double Prior = U.pass().Odds;
  if (Screening)
    Prior = std::max(Prior, std::min(tuning::MostRaisedOdds,
                                     Prior / Screening->validity(U.Kind)));
  double Share =
      std::min(tuning::LargestShare, I.Gain / (Current.tokens().size() + 1));
  if (U.pass().isStructural())
    Prior = std::max(Prior, std::min(tuning::SurestPrior,
                                     std::exp(-tuning::PlacesNeeded * Share)));
  I.As = isDoubtful(I) ? Member::Doubtful : Member::Fresh;
  I.Chance = Learned.odds(U.Kind, Prior) *
             (I.As == Member::Doubtful ? Learned.doubtfulOdds() : 1);
  if (U.pass().isStructural() || U.pass().has(Erases))
    I.Chance *= std::pow(1 - Share, tuning::SizePenaltyPower);
  I.Chance *= 1 - std::min(tuning::MostSuspicion,
                           lossesOf(U, Current.tokens(), Needed));
  I.IsFreeing =
      I.Gain > tuning::FreeingMultiple * U.Weight + tuning::FreeingTokens;
  I.Chance = Learned.calibrated(I.Chance, I.IsFreeing);
}

std::optional<Planner::Item> Planner::assess(UnitIndex Index,
                                             const Suspicion &Needed) {
  const Unit &U = Current.units()[Index];
  UnitIndex Home = U.pass().isStructural() ? Index : U.Parent;
  if ((Home != NoUnit && !Live[Home]) || (grows(U) && !isEntry(Index)) ||
      U.pass().Level == Finish || !isOffered(Index))
    return std::nullopt;
  Item I{.Unit = Index, .As = Member::Other, .Gain = gainOf(Index)};

  uint32_t Step = Learned.now().Step;
  const Failure *Own = Learned.failureOf(Current.keyOf(Index));
  if (Own && Own->TestedAt == Step)
    return std::nullopt;
  // A guess gets at most one test. The parser may be asked again after each
  // change.
  bool IsGuess = U.pass().has(Guess) && !S.Options.Thorough;
  if (Own && IsGuess &&
      (Own->When.Step == Step ||
       (Own->Count && Learned.retryChance(U.Kind, Own->When, Own->Count) <
                          tuning::SweepChance)))
    return std::nullopt;
  // A syntax error stays for as long as the tokens around it do.
  if (Own && Own->Rejections && !U.pass().NeedsAST && Screening &&
      Screening->isConvinced() &&
      Own->Obstacle.overlaps(Current.tokens().within(U.extent())))
    return std::nullopt;
  if (Own && Own->When.Step == Step) {
    // It failed on this text, but no test has said so. The sweep starts with
    // the units that were tested longest ago.
    double Age = Own->TestedAt ? Step - *Own->TestedAt : Step + 1;
    I.Chance = tuning::LastInSweep * Age * Learned.odds(U.Kind) /
               std::max(1.0, I.Gain);
    I.Overrule = true;
    return I;
  }

  // A candidate that hangs costs several tests. One that passes with an endless
  // loop or a stray value makes later ones hang, or fail at random. So these
  // wait for the sweep.
  if (U.IsHazardous && S.links() && !keepsMeaning(U)) {
    I.Chance = tuning::SweepChance * tuning::FirstInSweep;
    return IsGuess ? std::nullopt : std::optional(I);
  }

  std::optional<Moment> Evidence;
  if (std::optional<Deletion> D = deletionOf(Current, Index))
    Evidence = Learned.Deletions.evidenceAgainst(*D);
  I.Valid = Screening ? Screening->validity(U.Kind) : 1;
  if (Own) {
    double Recovery = Own->Rejections ? Learned.recovery(*Own) : 1;
    std::optional<Moment> Last = Recovery > 0 ? Own->Refuted : Own->When;
    if (Last && (!Evidence || Last->Step > Evidence->Step))
      Evidence = Last;
    I.Valid *= Recovery > 0 ? Recovery : 1;
  }
  if (Evidence && !S.Options.uses(Mechanism::Skipping)) {
    // As other reducers do: try it all again, once the rest is done.
    I.Chance = Own ? tuning::SweepChance * (Step - Own->When.Step) / I.Gain
                   : Learned.odds(U.Kind);
    I.Chance = std::min(I.Chance, tuning::MostRetryChance);
    return I;
  }
  if (Evidence) {
    I.As = Member::Retry;
    I.Chance = Learned.retryChance(U.Kind, *Evidence, Own ? Own->Count : 0,
                                   I.Gain / (Current.tokens().size() + 1));
    // Each failure that it holds would have to be outdated.
    I.Chance *= std::exp2(std::clamp(1 - lossesOf(U, Current.tokens(), Needed),
                                     -tuning::MostHalvings, 0.0));
    // In the sweep, what is surest to stay goes last, and so only once.
    if (I.Chance < tuning::SweepChance)
      I.Chance /= std::max(1.0, I.Gain);
  } else {
    assessFresh(I, Needed);
  }
  // The sweep will test a long shot anyway.
  if (I.Chance >= tuning::SweepChance && I.Chance < tuning::LongShotChance &&
      I.Chance * I.Gain < tuning::TokensPerTest &&
      S.Options.uses(Mechanism::Skipping))
    I.Chance = tuning::SweepChance * (tuning::FirstInSweep + I.Chance);
  if (IsGuess && Evidence && I.Chance < tuning::SweepChance)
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
  FailuresUnassessed = 0;
  Suspicion Needed = S.Options.uses(Mechanism::Skipping)
                         ? Learned.Deletions.suspicion()
                         : Suspicion({});
  // What an invalid unit wastes, in tests.
  constexpr double Parses = tuning::ParsesPerInvalid;
  double ScreenCost =
      Screening ? std::min(Parses,
                           Parses * Screening->cost(Current.program().bytes()) /
                               (S.testCost() + 1e-6))
                : 1;
  for (UnitIndex U = 0; U < Current.units().size(); ++U)
    if (std::optional<Item> I = assess(U, Needed);
        I && I->Chance >= Learned.LeastChance) {
      assert(I->Chance > 0 && I->Chance <= 1 && I->Gain > 0);
      I->Rank = I->Gain * I->Valid * I->Chance /
                (I->Valid * (1 - I->Chance) + (1 - I->Valid) * ScreenCost);
      Items.push_back(*I);
    }
  bool ByYield = S.Options.uses(Mechanism::Yield);
  auto Order = [&](const Item &I) {
    if (I.Chance < tuning::SweepChance)
      return std::pair(true, -I.Chance);
    return std::pair(false,
                     ByYield ? -I.Rank : double(Current.units()[I.Unit].Kind));
  };
  stable_sort(
      Items, [&](const Item &A, const Item &B) { return Order(A) < Order(B); });
}

std::optional<Plan> Planner::nextGrowth() const {
  std::optional<UnitIndex> Least;
  for (auto [I, U] : enumerate(Current.units()))
    if (U.pass().has(MayGrow) && grows(U) && !isEntry(I) &&
        !Learned.failureOf(Current.keyOf(I)) && isOffered(I) &&
        (!Least || U.Weight > Current.units()[*Least].Weight))
      Least = I;
  if (!Least)
    return std::nullopt;
  return planOf({{Current.keyOf(*Least), 1, Member::Other}}, 1);
}
