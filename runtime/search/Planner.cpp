#include "runtime/search/Planner.h"

using namespace llvm;
using namespace pma;

/// A member with this share of the risk is blamed without a further test.
constexpr double Conviction = 0.85;

Planner::Planner(const Stage &At, Beliefs &Known, Session &S,
                 const Screen *Filter)
    : At(At), Known(Known), S(S), Filter(Filter), Links(At.units()),
      Focus(At.units().size()), Judged(At.units().size()) {
  for (Suspects &G : std::exchange(Known.Groups, {}))
    suspect(std::move(G.Members), G.When, Basis::Skipped, G.AreValid);
}

std::vector<UnitIndex> Planner::unitsOf(ArrayRef<Member> Members) const {
  std::vector<UnitIndex> Units;
  for (const Member &M : Members)
    if (UnitIndex U = At.find(M.Key); U != NoUnit)
      Units.push_back(U);
  return Units;
}

std::vector<UnitIndex> Planner::unitsOf(const Plan &P) const {
  std::vector<UnitIndex> Units = unitsOf(P.Riders);
  append_range(Units, unitsOf(P.Members));
  return Units;
}

bool Planner::canCut(ArrayRef<Member> Members, size_t Place) const {
  if (Place == 0 || Place >= Members.size())
    return false;
  const Member &A = Members[Place - 1], &B = Members[Place];
  return A.As != Member::Dead || B.As != Member::Dead ||
         Links.cycleOf(At.find(A.Key)) != Links.cycleOf(At.find(B.Key));
}

void Planner::blame(ArrayRef<Member> Members, Moment When, Basis How,
                    double Weight) {
  // Several members are a cycle of dead units, and to pin one revives them all.
  // None has been tested alone.
  const Member &M = Members.front();
  UnitIndex U = At.find(M.Key);
  bool Shared = Members.size() > 1 && How != Basis::Screened;
  Known.failed(M, At.units()[U].Kind, When, Shared ? Basis::Skipped : How,
               Weight);
  Judged.set(U);
  LiveIsStale |= M.As == Member::Dead;
  // Assessing is linear in the units, so with many it is done less often.
  constexpr double UnitsPerFailure = 5000;
  News += Weight;
  ItemsAreStale |= News > 0.2 + double(At.units().size()) / UnitsPerFailure;
}

void Planner::revive(ArrayRef<UnitIndex> Units, Plan &P) {
  for (UnitIndex U : Units)
    Known.hold(At.keyOf(U));
  append_range(Roots, Units);
  // What is alive already must not stop the marking: a rider may be, too.
  BitVector Kept(At.units().size());
  for (const Member &M : concat<const Member>(P.Riders, P.Members))
    if (UnitIndex U = At.find(M.Key); U != NoUnit && M.As != Member::Dead &&
                                      At.units()[U].pass().isStructural())
      Links.markSubtree(U, Kept);
  Links.mark(Units, Kept);
  auto IsKept = [&](const Member &M) {
    UnitIndex U = At.find(M.Key);
    return M.As == Member::Dead && (U == NoUnit || Kept[U]);
  };
  for (std::vector<Member> *List : {&P.Riders, &P.Members, &Known.Riders})
    erase_if(*List, IsKept);
  LiveIsStale = true;
}

void Planner::suspect(std::vector<Member> Members, Moment When, Basis How,
                      bool AreValid) {
  erase_if(Members, [&](const Member &M) { return At.find(M.Key) == NoUnit; });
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
  if (Divisible && Riskiest->Risk < Conviction * Risk) {
    Known.Groups.push_back({std::move(Members), When, AreValid});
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
  const Unit &It = At.units()[U];
  if (Taken.Units[U])
    return false;
  for (auto [Place, E] : enumerate(It.Edits)) {
    bool IsRepair = Place > 0 && It.Edits.size() > 2;
    const BitVector &Others = IsRepair ? Taken.Rewritten : Taken.Tokens;
    if (Span Range = At.tokens().within(E.Range);
        Range && Others.find_first_in(Range.Begin, Range.End) >= 0)
      return false;
  }
  Taken.Units.set(U);
  for (const Edit &E : It.Edits)
    if (Span Range = At.tokens().within(E.Range)) {
      Taken.Tokens.set(Range.Begin, Range.End);
      if (!It.pass().isStructural())
        Taken.Rewritten.set(Range.Begin, Range.End);
    }
  return true;
}

/// What is dead once the riders are gone, less what is claimed or suspected and
/// so may stay.
std::vector<Member> Planner::dead(const Claims &Taken) const {
  constexpr double RiskOfAll = 0.2;
  BitVector Marked(At.units().size());
  for (UnitIndex U : unitsOf(Known.Riders))
    if (At.units()[U].pass().isStructural())
      Links.markSubtree(U, Marked);
  Links.mark(Roots, Marked);
  std::vector<UnitIndex> Claimed(Taken.Units.set_bits_begin(),
                                 Taken.Units.set_bits_end());
  Links.mark(Claimed, Marked);
  std::vector<Member> Dead;
  for (UnitIndex U : Links.usersFirst()) {
    if (Marked[U])
      continue;
    Dead.push_back({At.keyOf(U), 0, Member::Dead});
    if (Dead.size() > Known.SliceLength && canCut(Dead, Dead.size() - 1)) {
      Dead.pop_back();
      break;
    }
  }
  for (Member &M : Dead)
    M.Risk = float(RiskOfAll / double(Dead.size()));
  return Dead;
}

Plan Planner::planOf(std::vector<Member> Members, double Chance) const {
  Plan P;
  P.Chance = Chance;
  P.Value = gainOf(unitsOf(Members)) * Chance;
  P.Members = std::move(Members);
  P.When = Known.now();
  return P;
}

Plan Planner::planSlice(const Claims &Taken) const {
  if (Known.LeastChance > 0 && !Known.SlicesPass)
    return {};
  return planOf(dead(Taken), 0.8);
}

Plan Planner::planHalf(size_t &Group) const {
  double Best = 0;
  for (auto [I, G] : enumerate(Known.Groups))
    if (double Gain = gainOf(unitsOf(G.Members)); Gain > Best) {
      Best = Gain;
      Group = I;
    }
  if (Best == 0)
    return {};
  ArrayRef<Member> Members = Known.Groups[Group].Members;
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
  Plan P = planOf(Members.take_front(Cut), 0.5);
  P.Rest = Members.drop_front(Cut);
  P.IsValid = Known.Groups[Group].AreValid;
  // Pass or fail, the test frees half of the group.
  P.Value = 0.4 * Best;
  return P;
}

Plan Planner::planBest(Claims Taken, bool Sweep) const {
  constexpr double EvenOdds = 0.7, MaxPenalty = 4;
  // The screen tells about this many invalid members in one or two parses.
  constexpr double MostInvalid = 8, LikelyValid = 0.6;
  // Where a failure is the cheaper answer, larger groups pay.
  double Penalty = std::min(MaxPenalty, S.passPenalty());
  double Likely = 0.75 - 0.1 * std::log2(Penalty);
  std::vector<Member> Members;
  double Gain = 0, Chance = 1, Invalid = 0, MostRisk = 0;
  bool Overrule = false, MovesRoot = false;
  bool Screens = Filter && Filter->hasTime(At.program().bytes());
  for (Item I : Items) {
    bool Alone = I.Chance < Beliefs::SweepChance;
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
    double Leeway = I.Chance < 0.5 ? 1 : std::sqrt(Penalty);
    if (!Members.empty() && I.Rank * Leeway < Gain &&
        (I.Chance < Likely || I.Valid < LikelyValid ||
         -std::log(Chance * I.Chance) >
             std::max(EvenOdds * Leeway, MostRisk / Conviction)))
      continue;
    if (Invalid + 1 - I.Valid > MostInvalid || Judged[I.Unit] ||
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
  Claims Taken(At);
  for (const Plan *P : InFlight) {
    for (UnitIndex U : unitsOf(P->Members)) {
      claim(U, Taken);
      Taken.Units.set(U);
    }
    for (UnitIndex U : unitsOf(P->Rest))
      Taken.Units.set(U);
  }
  for (const Suspects &G : Known.Groups)
    for (UnitIndex U : unitsOf(G.Members))
      Taken.Units.set(U);

  // Dead code up to this share of the program rides along, while slices pass.
  constexpr double RiderShare = 0.15;
  constexpr double RidersChance = 0.95, LeastChanceToCarry = 0.15;
  erase_if(Known.Riders,
           [&](const Member &M) { return At.find(M.Key) == NoUnit; });
  if (Known.SlicesPass && !Known.DoubtRiders &&
      S.Options.uses(Mechanism::Merging))
    if (std::vector<Member> Dead = dead(Taken);
        gainOf(unitsOf(Dead)) < RiderShare * At.tokens().size())
      append_range(Known.Riders, Dead);
  for (UnitIndex U : unitsOf(Known.Riders)) {
    claim(U, Taken);
    Taken.Units.set(U);
  }
  bool Waiting = !Known.Riders.empty() &&
                 none_of(InFlight, [](const Plan *P) { return P->Merges; });
  std::optional<Plan> P;
  if (!Waiting || !Known.DoubtRiders)
    // The sweep needs each unit's own verdict, which riders would blur.
    P = planFresh(Taken, Floor, Sweep && Known.Riders.empty(),
                  Waiting ? LeastChanceToCarry : 0);
  if (P) {
    P->Riders = Known.Riders;
    // Dead code would cost this one a parse.
    if (P->IsValid)
      erase_if(P->Riders, [](const Member &M) { return M.As == Member::Dead; });
  } else if (Waiting) {
    P = planOf(Known.Riders, RidersChance);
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
  double Most = std::max({Best.Value, Half.Value, Slice.Value});
  if (Most <= Floor || (Most == Best.Value && Best.Chance < LeastChance &&
                        Most < gainOf(unitsOf(Known.Riders))))
    return std::nullopt;
  if (Slice.Value == Most)
    return Slice;
  if (Half.Value == Most) {
    Known.Groups.erase(Known.Groups.begin() + ptrdiff_t(Group));
    return Half;
  }
  return Best;
}

std::optional<Plan> Planner::nextSpare(ArrayRef<const Plan *> InFlight,
                                       double Floor, bool Sweep) {
  reassess();
  Claims Taken(At);
  for (UnitIndex U : unitsOf(Known.Riders))
    claim(U, Taken);
  for (const Plan *P : InFlight)
    if (std::vector<UnitIndex> Units = unitsOf(P->Members); Units.size() == 1)
      Taken.Units.set(Units[0]);
  for (const Item &I : Items) {
    if (I.Chance < Beliefs::SweepChance && !(Sweep && Known.Riders.empty()))
      break;
    if (Judged[I.Unit] || isEntry(I.Unit) || I.Gain * I.Chance <= Floor ||
        !claim(I.Unit, Taken))
      continue;
    Plan P = planOf({memberOf(I)}, I.Chance);
    P.Overrule = I.Overrule;
    P.IsSpare = true;
    if (!Known.DoubtRiders)
      P.Riders = Known.Riders;
    return P;
  }
  return std::nullopt;
}
