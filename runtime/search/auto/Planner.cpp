#include "runtime/search/auto/Planner.h"

using namespace llvm;
using namespace pma;

Planner::Planner(const Stage &Current, Beliefs &Learned, Session &S,
                 const Screen *Screening)
    : Current(Current), Learned(Learned), S(S), Screening(Screening),
      Links(Current.units()), Focus(Current.units().size()),
      Judged(Current.units().size()) {
  for (Suspects &G : std::exchange(Learned.Groups, {}))
    suspect(std::move(G.Members), G.When, Basis::Skipped, G.AreValid);
}

std::vector<UnitIndex> Planner::unitsOf(ArrayRef<Member> Members) const {
  std::vector<UnitIndex> Units;
  for (const Member &M : Members)
    if (UnitIndex U = Current.find(M.Key); U != NoUnit)
      Units.push_back(U);
  return Units;
}

std::vector<UnitIndex> Planner::unitsOf(const Plan &P) const {
  std::vector<UnitIndex> Units = unitsOf(P.Riders);
  append_range(Units, unitsOf(P.Members));
  return Units;
}

void Planner::dropGone(std::vector<Member> &Members) const {
  erase_if(Members,
           [&](const Member &M) { return Current.find(M.Key) == NoUnit; });
}

bool Planner::canCut(ArrayRef<Member> Members, size_t Place) const {
  if (Place == 0 || Place >= Members.size())
    return false;
  const Member &A = Members[Place - 1], &B = Members[Place];
  return !A.isDead() || !B.isDead() ||
         Links.cycleOf(Current.find(A.Key)) !=
             Links.cycleOf(Current.find(B.Key));
}

void Planner::blame(ArrayRef<Member> Members, Moment When, Basis How,
                    double Weight) {
  // Several members are dead units that refer to each other. To keep the first
  // keeps them all, though no test has failed on it alone.
  const Member &M = Members.front();
  UnitIndex U = Current.find(M.Key);
  assert(U != NoUnit && "only a unit of this text can be blamed");
  bool Shared = Members.size() > 1 && How != Basis::Screened;
  Learned.failed(M, Current.units()[U].Kind, When,
                 Shared ? Basis::Skipped : How, Weight);
  Judged.set(U);
  LiveIsStale |= M.isDead();
  FailuresUnassessed += Weight;
  ItemsAreStale |= FailuresUnassessed >
                   tuning::FailuresPerAssessment +
                       double(Current.units().size()) / tuning::UnitsPerFailure;
}

void Planner::revive(ArrayRef<UnitIndex> Units, Plan &P) {
  for (UnitIndex U : Units)
    Learned.hold(Current.keyOf(U));
  append_range(Roots, Units);
  // What is alive already must not stop the marking: a rider may be, too.
  BitVector Kept(Current.units().size());
  for (const Member &M : concat<const Member>(P.Riders, P.Members))
    if (UnitIndex U = Current.find(M.Key);
        U != NoUnit && !M.isDead() && Current.units()[U].pass().isStructural())
      Links.markSubtree(U, Kept);
  Links.mark(Units, Kept);
  auto IsKept = [&](const Member &M) {
    UnitIndex U = Current.find(M.Key);
    return M.isDead() && (U == NoUnit || Kept[U]);
  };
  for (std::vector<Member> *List : {&P.Riders, &P.Members, &Learned.Riders})
    erase_if(*List, IsKept);
  LiveIsStale = true;
}

/// Whether \p U is most of a large text. To blame it wrongly would let the
/// finer passes loose on all of that, which costs far more than a test.
static bool isBulk(const Stage &Current, UnitIndex U) {
  uint32_t Size = Current.tokens().size();
  return Size >= tuning::MediumTierAffordableBelow &&
         Current.units()[U].Weight > tuning::BulkShare * Size;
}

void Planner::suspect(std::vector<Member> Members, Moment When, Basis How,
                      bool AreValid) {
  dropGone(Members);
  if (Members.empty())
    return;
  double Risk = 0;
  bool Divisible = false;
  for (auto [Place, M] : enumerate(Members)) {
    Risk += M.Risk;
    Divisible |= canCut(Members, Place);
  }
  auto Riskiest = max_element(Members, [](const Member &A, const Member &B) {
    return A.Risk < B.Risk;
  });
  if (Divisible && (Riskiest->Risk < tuning::Conviction * Risk ||
                    isBulk(Current, Current.find(Riskiest->Key)))) {
    Learned.Groups.push_back({std::move(Members), When, AreValid});
    return;
  }
  if (Divisible || How == Basis::Skipped)
    S.Stats.Skipped += 1;
  if (Divisible)
    blame(*Riskiest, When, Basis::Skipped);
  else
    blame(Members, When, How);
}

/// Takes the tokens of \p U unless another unit has some. Repairs may lie in
/// code that is deleted.
bool Planner::claim(UnitIndex U, Claims &Taken) const {
  const Unit &It = Current.units()[U];
  if (Taken.Units[U])
    return false;
  for (auto [Place, E] : enumerate(It.Edits)) {
    bool IsRepair = Place > 0 && It.shape() == Shape::WithRepairs;
    const BitVector &Others = IsRepair ? Taken.Rewritten : Taken.Tokens;
    if (Span Range = Current.tokens().within(E.Range);
        Range && Others.find_first_in(Range.Begin, Range.End) >= 0)
      return false;
  }
  Taken.Units.set(U);
  for (const Edit &E : It.Edits)
    if (Span Range = Current.tokens().within(E.Range)) {
      Taken.Tokens.set(Range.Begin, Range.End);
      if (!It.pass().isStructural())
        Taken.Rewritten.set(Range.Begin, Range.End);
    }
  return true;
}

/// What is dead once the riders are gone, less what is claimed or suspected and
/// so may stay.
std::vector<Member> Planner::dead(const Claims &Taken) const {
  BitVector Marked(Current.units().size());
  for (UnitIndex U : unitsOf(Learned.Riders))
    if (Current.units()[U].pass().isStructural())
      Links.markSubtree(U, Marked);
  Links.mark(Roots, Marked);
  std::vector<UnitIndex> Claimed(Taken.Units.set_bits_begin(),
                                 Taken.Units.set_bits_end());
  Links.mark(Claimed, Marked);
  std::vector<Member> Dead;
  for (UnitIndex U : Links.usersFirst()) {
    if (Marked[U])
      continue;
    Dead.push_back({Current.keyOf(U), 0, Member::Dead});
    if (Dead.size() > Learned.SliceLength && canCut(Dead, Dead.size() - 1)) {
      Dead.pop_back();
      break;
    }
  }
  for (Member &M : Dead)
    M.Risk = float(tuning::SliceRisk / double(Dead.size()));
  return Dead;
}

Plan Planner::planOf(std::vector<Member> Members, double Chance) const {
  Plan P;
  P.Chance = Chance;
  P.Value = gainOf(unitsOf(Members)) * Chance;
  P.Members = std::move(Members);
  P.When = Learned.now();
  return P;
}

Plan Planner::planSlice(const Claims &Taken) const {
  if (Learned.LeastChance > 0 && !Learned.SlicesPass)
    return {};
  return planOf(dead(Taken), tuning::SliceChance);
}

/// Most bugs of a front end need no definition but those that the diagnostic
/// names. Few of the others free much by themselves, as they share their code.
Plan Planner::planOffPath(const Claims &Taken) const {
  const UnitList &Units = Current.units();
  if (Learned.TriedOffPath || Learned.LeastChance > 0 || S.links() ||
      Learned.Diagnosed.Path.empty() || !S.Options.uses(Mechanism::OffPath) ||
      !S.Options.uses(Mechanism::Slicing))
    return {};
  BitVector Definitions(Units.size());
  for (const Unit &U : Units)
    if ((U.Kind == Pass::Statements || U.Kind == Pass::Locals) &&
        U.Parent != NoUnit && Units[U.Parent].pass().has(OnDemand))
      Definitions.set(U.Parent);
  Definitions &= Live;
  Definitions.reset(Approach);
  Definitions.reset(Taken.Units);
  for (UnitIndex U : Roots)
    Definitions.reset(U);
  std::vector<Member> Members;
  BitVector Marked(Units.size());
  for (UnitIndex U : Definitions.set_bits())
    if (!Links.isNeeded(U) && isOffered(U)) {
      Members.push_back({Current.keyOf(U), 0, Member::Other});
      Links.markSubtree(U, Marked);
    }
  BitVector Gone = Marked;
  Links.mark(Roots, Marked);
  Gone |= Marked.flip();
  Gone &= Live;
  double Gain = 0;
  for (UnitIndex U : Links.usersFirst())
    if (Gone[U] && (Units[U].Parent == NoUnit || !Gone[Units[U].Parent]))
      Gain += Units[U].Weight;
  if (Members.size() < tuning::ManyOffPath ||
      Gain < tuning::OffPathShare * Current.tokens().size())
    return {};
  for (Member &M : Members)
    M.Risk = float(-std::log(tuning::OffPathChance) / double(Members.size()));
  Plan P = planOf(std::move(Members), tuning::OffPathChance);
  P.Value = Gain * P.Chance;
  P.IsOffPath = true;
  return P;
}

Plan Planner::planHalf(size_t &Group) const {
  double Best = 0;
  for (auto [I, G] : enumerate(Learned.Groups))
    if (double Gain = gainOf(unitsOf(G.Members)); Gain > Best) {
      Best = Gain;
      Group = I;
    }
  if (Best == 0)
    return {};
  ArrayRef<Member> Members = Learned.Groups[Group].Members;
  double Imbalance = 0, Least = HUGE_VAL;
  for (const Member &M : Members)
    Imbalance -= M.Risk;
  size_t Cut = 1;
  for (auto [Place, M] : enumerate(Members)) {
    if (std::abs(Imbalance) < Least && canCut(Members, Place)) {
      Least = std::abs(Imbalance);
      Cut = Place;
    }
    Imbalance += 2 * M.Risk;
  }
  assert(canCut(Members, Cut) && "a group that cannot be cut is blamed");
  Plan P = planOf(Members.take_front(Cut), tuning::HalfChance);
  P.Rest = Members.drop_front(Cut);
  P.IsValid = Learned.Groups[Group].AreValid;
  P.Value = tuning::HalfValue * Best;
  return P;
}

Plan Planner::planBest(Claims Taken, bool Sweep) const {
  double Penalty = std::min(tuning::MostPassPenalty, S.passPenalty());
  double Likely =
      tuning::LikelyChance - tuning::LikelyPerDoubling * std::log2(Penalty);
  std::vector<Member> Members;
  double Gain = 0, Chance = 1, Invalid = 0, MostRisk = 0;
  bool Overrule = false, MovesRoot = false;
  bool Screens = Screening && Screening->hasTime(Current.program().bytes());
  for (Item I : Items) {
    bool Alone = I.Chance < tuning::SweepChance;
    if (Alone && (!Sweep || !Members.empty()))
      break;
    if (isEntry(I.Unit) && !Members.empty())
      continue;
    // What never ran goes at once, which no other unit may spoil.
    if (!Members.empty() && (I.As == Member::Unexecuted) !=
                                (Members.front().As == Member::Unexecuted))
      continue;
    // Without the screen, an invalid member fails the test.
    if (!Screens)
      I.Chance *= std::exchange(I.Valid, 1);
    // A likely unit needs a test some time, however little it gains. It joins
    // while the odds stay even, or the riskiest would still get the blame.
    double Leeway = I.Chance < tuning::FairChance ? 1 : std::sqrt(Penalty);
    if (!Members.empty() && I.Rank * Leeway < Gain &&
        (I.Chance < Likely || I.Valid < tuning::LikelyValid ||
         -std::log(Chance * I.Chance) >
             std::max(tuning::EvenOddsRisk * Leeway,
                      MostRisk / tuning::Conviction)))
      continue;
    if (Invalid + 1 - I.Valid > tuning::MostInvalidMembers || Judged[I.Unit] ||
        !claim(I.Unit, Taken))
      continue;
    Invalid += 1 - I.Valid;
    Members.push_back(memberOf(I));
    MostRisk = std::max<double>(MostRisk, Members.back().Risk);
    Gain += I.Gain;
    Chance *= I.Chance;
    Overrule = I.Overrule;
    MovesRoot = isEntry(I.Unit);
    if (Alone || MovesRoot || !S.Options.uses(Mechanism::Grouping))
      break;
  }
  Plan P = planOf(std::move(Members), Chance);
  P.Overrule = Overrule;
  P.MovesRoot = MovesRoot;
  return P;
}

std::optional<Plan> Planner::next(ArrayRef<const Plan *> InFlight, double Floor,
                                  bool Sweep) {
  reassess();
  Claims Taken(Current);
  auto Reserve = [&](ArrayRef<Member> Members) {
    for (UnitIndex U : unitsOf(Members)) {
      claim(U, Taken);
      Taken.Units.set(U);
    }
  };
  for (const Plan *P : InFlight) {
    Reserve(P->Members);
    for (UnitIndex U : unitsOf(P->Rest))
      Taken.Units.set(U);
  }
  for (const Suspects &G : Learned.Groups)
    for (UnitIndex U : unitsOf(G.Members))
      Taken.Units.set(U);

  dropGone(Learned.Riders);
  // While slices pass, a little dead code rides along too.
  if (Learned.SlicesPass && !Learned.DoubtRiders &&
      S.Options.uses(Mechanism::Merging))
    if (std::vector<Member> Dead = dead(Taken);
        gainOf(unitsOf(Dead)) < tuning::RiderShare * Current.tokens().size())
      append_range(Learned.Riders, Dead);
  Reserve(Learned.Riders);
  bool Waiting = !Learned.Riders.empty() &&
                 none_of(InFlight, [](const Plan *P) { return P->Merges; });
  std::optional<Plan> P;
  bool AreWorthATest = Waiting && gainOf(unitsOf(Learned.Riders)) > Floor;
  bool GoFirst =
      (Waiting && Learned.DoubtRiders) || (AreWorthATest && isWide(S));
  if (!GoFirst)
    // The sweep needs each unit's own verdict, which riders would blur.
    P = planFresh(Taken, Floor, Sweep && Learned.Riders.empty(),
                  Waiting ? tuning::LeastChanceToCarry : 0);
  if (P) {
    P->Riders = Learned.Riders;
    // Dead code would cost this one a parse.
    if (P->IsValid)
      erase_if(P->Riders, std::mem_fn(&Member::isDead));
  } else if (AreWorthATest) {
    P = planOf(Learned.Riders, tuning::RidersChance);
    P->Merges = true;
  }
  return P;
}

std::optional<Plan> Planner::planFresh(const Claims &Taken, double Floor,
                                       bool Sweep, double LeastChance) {
  Plan Best = planBest(Taken, Sweep);
  if (Judged.any() && (Best.Members.empty() || Best.Overrule) && Sweep) {
    ItemsAreStale = true;
    reassess();
    Best = planBest(Taken, Sweep);
  }
  size_t Group = 0;
  Plan Half = planHalf(Group), Slice = planSlice(Taken);
  if (Plan OffPath = planOffPath(Taken);
      OffPath.Value > std::max(Floor, Slice.Value)) {
    Learned.TriedOffPath = true;
    return OffPath;
  }
  double Most = std::max({Best.Value, Half.Value, Slice.Value});
  if (Most <= Floor || (Most == Best.Value && Best.Chance < LeastChance &&
                        Most < gainOf(unitsOf(Learned.Riders))))
    return std::nullopt;
  if (Slice.Value == Most)
    return Slice;
  if (Half.Value == Most) {
    Learned.Groups.erase(Learned.Groups.begin() + ptrdiff_t(Group));
    return Half;
  }
  return Best;
}

std::optional<Plan> Planner::nextSpare(ArrayRef<const Plan *> InFlight,
                                       double Floor, bool Sweep) {
  reassess();
  Claims Taken(Current);
  for (UnitIndex U : unitsOf(Learned.Riders))
    claim(U, Taken);
  for (const Plan *P : InFlight)
    if (std::vector<UnitIndex> Units = unitsOf(P->Members); Units.size() == 1)
      Taken.Units.set(Units[0]);
  // A verdict with riders counts in the sweep only once those are adopted, and
  // so cannot settle a unit that has failed on this text.
  bool HasRiders = !Learned.Riders.empty();
  Sweep &= !HasRiders || (isWide(S) && !Learned.DoubtRiders);
  for (const Item &I : Items) {
    if (I.Chance < tuning::SweepChance && !Sweep)
      break;
    if (Judged[I.Unit] || isEntry(I.Unit) || (I.Overrule && HasRiders) ||
        I.Gain * I.Chance <= Floor || !claim(I.Unit, Taken))
      continue;
    Plan P = planOf({memberOf(I)}, I.Chance);
    P.Overrule = I.Overrule;
    P.IsSpare = true;
    if (!Learned.DoubtRiders)
      P.Riders = Learned.Riders;
    return P;
  }
  return std::nullopt;
}
