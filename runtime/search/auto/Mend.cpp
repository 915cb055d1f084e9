//===- Mend.cpp - Makes an invalid candidate valid, without a test --------===//
//
// The errors are read first: they revive dead code that they miss, and name the
// members that cause them. Only if they tell nothing does the parser bisect.
//
//===----------------------------------------------------------------------===//

#include "runtime/search/auto/Culprits.h"
#include "runtime/search/auto/Frontier.h"

using namespace llvm;
using namespace pma;

/// The riders and members of \p P that are dead code; or those that are not.
static std::vector<Member> partOf(const Plan &P, bool Dead) {
  std::vector<Member> Part;
  for (const Member &M : concat<const Member>(P.Riders, P.Members))
    if (M.isDead() == Dead)
      Part.push_back(M);
  return Part;
}

static TokenIndex placeOf(const Stage &Current, const Diagnosis &Found) {
  return Found.Errors.empty() ? NoToken
                              : Current.tokens().at(Found.Errors.front().Place);
}

uint64_t Frontier::fingerprintOfRiders(const Plan &P) const {
  uint64_t Sum = Learned.now().Step;
  for (const Member &M : P.Riders)
    Sum += M.Key;
  return Sum;
}

bool Frontier::areRidersValid(const Plan &P) const {
  return P.Riders.empty() || fingerprintOfRiders(P) == ValidRiders;
}

Diagnosis Frontier::diagnose(Plan &P) {
  // With one suspect, the first error tells all. An audit looks at each.
  bool IsSingle = P.Members.size() == 1 && areRidersValid(P) && !P.Overrule &&
                  !P.Members.front().isDead();
  Diagnosis Found =
      Screening.diagnose(Current, Plans->unitsOf(P), IsSingle ? 1 : 0);
  if (Found.Verdict != Validity::Valid)
    return Found;
  P.IsValid = true;
  // Members that take much code with them may take the riders' errors too.
  if (!P.Riders.empty() && !P.IsOffPath && !P.MovesRoot &&
      Plans->gainOf(Plans->unitsOf(P.Members)) <
          tuning::RiderShare * Current.tokens().size())
    ValidRiders = fingerprintOfRiders(P);
  // The halves of a group were counted with it.
  for (const Member &M : P.Members)
    if (UnitIndex U = Current.find(M.Key);
        U != NoUnit && M.As == Member::Fresh && P.Rest.empty() && !P.Merges)
      Screening.learn(Current.units()[U].Kind, /*WasValid=*/true);
  return Found;
}

/// \p Culprit causes an error at \p Place.
void Frontier::reject(ArrayRef<Member> Culprit, Moment When, TokenIndex Place,
                      bool IsSure) {
  constexpr uint32_t Around = tuning::TokensAroundError;
  const Member &M = Culprit.front();
  if (IsSure && !M.isDead() && !Learned.failureOf(M.Key))
    Screening.learn(Current.units()[Current.find(M.Key)].Kind,
                    /*WasValid=*/false);
  Learned.dismiss(Culprit);
  Plans->blame(
      Culprit, When, Basis::Screened,
      std::min(1.0, Screening.cost(Current.program().bytes()) / S.testCost()));
  if (!IsSure)
    return Learned.obstruct(M.Key, {});
  uint32_t Size = Current.tokens().size();
  if (Place >= Size)
    Place = Current.tokens().at(
        Current.units()[Current.find(M.Key)].extent().Begin);
  Learned.obstruct(
      M.Key, {Place - std::min(Place, Around), std::min(Size, Place + Around)});
}

bool Frontier::reviveMissing(Plan &P, const Diagnosis &Found, bool SearchFar) {
  std::vector<UnitIndex> Dead = Plans->unitsOf(partOf(P, /*Dead=*/true));
  if (Dead.empty())
    return false;
  std::vector<UnitIndex> Missing =
      Culprits(Current, Found.Errors)
          .missing(Dead,
                   SearchFar ? Culprits::Surroundings : Culprits::Subject);
  if (!Missing.empty())
    Plans->revive(Missing, P);
  return !Missing.empty();
}

/// To leave out an innocent member costs less than a parse, so mere suspects go
/// too, unless \p SureOnly. They come back at the next step.
bool Frontier::dropSuspects(Plan &P, const Diagnosis &Found, bool SureOnly) {
  std::vector<Member> Edits = partOf(P, /*Dead=*/false);
  if (!P.Riders.empty() && areRidersValid(P) && !P.Members.front().isDead())
    Edits = P.Members;
  bool Dropped = false;
  for (const Culprits::Suspect &Suspect :
       Culprits(Current, Found.Errors).suspects(Plans->unitsOf(Edits))) {
    if (SureOnly && !Suspect.IsSure)
      continue;
    auto IsIt = [&](const Member &M) {
      return M.Key == Current.keyOf(Suspect.Unit);
    };
    reject(*find_if(Edits, IsIt), P.When, Suspect.Place,
           Suspect.IsSure || Edits.size() == 1);
    erase_if(P.Riders, IsIt);
    erase_if(P.Members, IsIt);
    Dropped = true;
  }
  return Dropped;
}

/// Finds by bisection, with the parser alone, the first unit that makes \p P
/// invalid. Returns true if what comes before it is still worth a test.
bool Frontier::dropInvalid(Plan &P, const Diagnosis &Found) {
  std::vector<Member> All = P.Riders;
  append_range(All, P.Members);
  std::vector<size_t> Cuts{0};
  for (size_t Place = 1; Place < All.size(); ++Place)
    if (Plans->canCut(All, Place))
      Cuts.push_back(Place);
  Cuts.push_back(All.size());
  TokenIndex Place = placeOf(Current, Found);
  auto IsValid = [&](size_t Cut) {
    Diagnosis Part = Screening.diagnose(
        Current, Plans->unitsOf(ArrayRef(All).take_front(Cut)), 1);
    if (Part.Verdict == Validity::Invalid)
      Place = placeOf(Current, Part);
    return Part.Verdict != Validity::Invalid;
  };
  auto First = std::upper_bound(Cuts.begin(), Cuts.end() - 1, P.Riders.size());
  if (areRidersValid(P) || IsValid(First[-1]))
    First = std::partition_point(First, Cuts.end() - 1, IsValid);
  else
    First = std::partition_point(Cuts.begin() + 1, First - 1, IsValid);
  reject(ArrayRef(All).slice(First[-1], First[0] - First[-1]), P.When, Place);
  if (P.Merges || 2 * First[-1] < P.Riders.size() + All.size() ||
      First[-1] <= P.Riders.size())
    return false;
  P.Members.resize(First[-1] - P.Riders.size());
  P.IsValid = true;
  return true;
}

/// Parses the riders of \p P alone. Returns true if that changes them.
bool Frontier::mendRiders(Plan &P) {
  Plan Alone;
  Alone.Members = P.Riders;
  Alone.When = P.When;
  Alone.Merges = true;
  Diagnosis Found = diagnose(Alone);
  if (Found.Verdict != Validity::Invalid) {
    ValidRiders = fingerprintOfRiders(P);
    return false;
  }
  makeValid(Alone, std::move(Found));
  P.Riders = Learned.Riders;
  return true;
}

/// Takes out of \p P what the errors are about. Returns false if they do not
/// tell.
bool Frontier::readErrors(Plan &P, const Diagnosis &Found) {
  if (partOf(P, /*Dead=*/false).empty())
    return reviveMissing(P, Found, /*SearchFar=*/true);
  if (areRidersValid(P) && !P.Merges && !P.Members.front().isDead()) {
    if (P.Members.size() > 1)
      return dropSuspects(P, Found, /*SureOnly=*/false);
    reject(P.Members, P.When, placeOf(Current, Found));
    P.Members.clear();
    return true;
  }
  return dropSuspects(P, Found, /*SureOnly=*/true) ||
         reviveMissing(P, Found, /*SearchFar=*/false) ||
         (!areRidersValid(P) && mendRiders(P)) ||
         (any_of(P.Members, std::mem_fn(&Member::isDead)) &&
          reviveMissing(P, Found, /*SearchFar=*/true)) ||
         dropSuspects(P, Found, /*SureOnly=*/false);
}

/// Returns true if what is left of \p P is valid, and still worth a test.
bool Frontier::makeValid(Plan &P, Diagnosis Found) {
  // If this half passes, the other one is no longer sure to be at fault.
  P.Rest.clear();
  double Planned = Plans->gainOf(Plans->unitsOf(P.Members));
  for (unsigned Round = 0;
       Round < tuning::MendingRounds && S.Options.uses(Mechanism::Mending) &&
       readErrors(P, Found);
       ++Round) {
    if (P.Members.empty() || S.stopped() ||
        Plans->gainOf(Plans->unitsOf(P.Members)) <
            tuning::WorthMendingShare * Planned)
      return false;
    // The test can tell the rest.
    if (!P.Members.front().isDead() &&
        !Screening.hasTime(Current.program().bytes()))
      return true;
    Found = diagnose(P);
    if (Found.Verdict != Validity::Invalid)
      return true;
  }
  if (P.Riders.size() + P.Members.size() == 1 ||
      Screening.hasTime(Current.program().bytes()) || !areRidersValid(P))
    return dropInvalid(P, Found);
  blame(P, Basis::Skipped);
  return false;
}

/// Where the byte \p Place of the candidate \p Old lies in the current text.
uint32_t Frontier::placeNow(const Proposal &Old, uint32_t Place) const {
  Place = Old.Edits.origin(Place);
  for (uint32_t Step = Old.What.When.Step; Step < Learned.now().Step; ++Step) {
    auto Change = Changes.find(Step);
    if (Change == Changes.end())
      return NoOffset;
    Place = Change->second.map({Place, Place}).Begin;
  }
  return Place;
}

bool Frontier::mend(const Proposal &Failed, std::vector<Diagnostic> Errors) {
  Plan P = Failed.What;
  Plans->dropGone(P.Riders);
  Plans->dropGone(P.Members);
  bool IsSingle = P.Riders.empty() && P.Members.size() == 1;
  if (IsSingle && P.Members.front().As == Member::Fresh &&
      Failed.Screened == Validity::Unknown)
    Screening.learn(Current.units()[Current.find(P.Members.front().Key)].Kind,
                    Errors.empty());
  if (Errors.empty() || P.Members.empty() || IsSingle ||
      !S.Options.uses(Mechanism::Mending))
    return false;
  for (Diagnostic &D : Errors)
    D.move([&](uint32_t Place) { return placeNow(Failed, Place); });
  std::pair Answered(Errors.front().Message, Errors.front().Place);
  TimesMended =
      Answered == std::exchange(LastMended, Answered) ? TimesMended + 1 : 0;
  if (TimesMended >= tuning::MendingRepeats)
    return false;
  Diagnosis Found{Validity::Invalid, std::move(Errors)};
  P.When = Learned.now();
  bool IsSlice = all_of(P.Members, std::mem_fn(&Member::isDead));
  return (!IsSlice && dropSuspects(P, Found, /*SureOnly=*/true)) ||
         reviveMissing(P, Found, /*SearchFar=*/IsSlice);
}
