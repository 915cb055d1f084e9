#include "runtime/search/auto/Lookahead.h"

using namespace llvm;
using namespace pma;

static std::optional<Plan> nextLikely(Frontier &Ahead,
                                      ArrayRef<const Plan *> Avoid) {
  for (unsigned Refusals = 0; Refusals < tuning::RefusalsPerStep; ++Refusals) {
    std::optional<Plan> P = Ahead.Plans->next(Avoid, 0, /*Sweep=*/false);
    if (!P || !P->Rest.empty() || P->MovesRoot)
      break;
    if (std::optional<Proposal> Next = Ahead.propose(std::move(*P)))
      return Next->Screened == Validity::Invalid
                 ? std::nullopt
                 : std::optional(std::move(Next->What));
  }
  return std::nullopt;
}

/// Applies \p First and then up to \p Steps of the plans that \p Ahead makes.
static std::optional<Lookahead> follow(Frontier &Ahead, const Plan &First,
                                       ArrayRef<UnitIndex> FirstUnits,
                                       ArrayRef<const Plan *> InFlight,
                                       unsigned Steps) {
  Plan Suspected;
  for (const Suspects &G : std::exchange(Ahead.Learned.Groups, {}))
    append_range(Suspected.Rest, G.Members);
  std::vector<const Plan *> Avoid = InFlight;
  Avoid.push_back(&Suspected);

  Ahead.advance(First, FirstUnits);
  Plan Taken;
  std::vector<Pass> Kinds;
  for (; Steps; --Steps) {
    Ahead.parse();
    std::optional<Plan> P = nextLikely(Ahead, Avoid);
    if (!P)
      break;
    for (const Member &M : concat<const Member>(P->Riders, P->Members)) {
      Taken.Members.push_back(M);
      Kinds.push_back(Ahead.Current.units()[Ahead.Current.find(M.Key)].Kind);
    }
    Ahead.advance(*P, Ahead.Plans->unitsOf(*P));
  }
  if (Kinds.empty())
    return std::nullopt;
  return Lookahead{std::move(Ahead.Current), std::move(Taken),
                   std::move(Kinds)};
}

std::optional<Lookahead> pma::lookAhead(const Frontier &From, const Plan &First,
                                        ArrayRef<const Plan *> InFlight,
                                        unsigned Steps) {
  Frontier Ahead(From);
  Ahead.Learned.LeastChance = tuning::LaterStepChance;
  return follow(Ahead, First, From.Plans->unitsOf(First), InFlight, Steps);
}

std::optional<Lookahead> pma::sliceAfter(const Frontier &From,
                                         const Plan &First) {
  Frontier Ahead(From);
  // No unit is that likely, so only slices are planned.
  Ahead.Learned.LeastChance = HUGE_VAL;
  Ahead.Learned.SlicesPass = true;
  Ahead.Learned.SliceLength = SIZE_MAX;
  // The way to the bug from the old roots may go with them.
  if (First.MovesRoot)
    Ahead.Learned.Diagnosed = {};
  return follow(Ahead, First, From.Plans->unitsOf(First), {},
                First.MovesRoot ? tuning::SlicesAfterNewRoot : 1);
}

Forecast::Forecast(const Frontier &From, const Plan &First) : Ahead(From) {
  for (UnitIndex U = 0; U < From.Current.units().size(); ++U)
    Old.insert(From.Current.keyOf(U));
  Ahead.Learned.LeastChance = tuning::LeastForecastUnitChance;
  Ahead.Learned.Groups.clear();
  Ahead.advance(First, From.Plans->unitsOf(First));
  Ahead.Learned.Riders.clear();
  Ahead.parse();
}

std::optional<Lookahead> Forecast::next() {
  for (;;) {
    std::vector<const Plan *> Taken;
    append_range(Taken, make_pointer_range(Offered));
    std::optional<Plan> P = Ahead.Plans->nextSpare(Taken, 0, /*Sweep=*/false);
    if (!P)
      return std::nullopt;
    Offered.push_back(*P);
    if (Old.contains(P->Members.front().Key))
      continue;
    std::optional<Proposal> Next = Ahead.propose(std::move(*P));
    if (!Next || Next->Screened == Validity::Invalid)
      continue;
    Stage End = Ahead.Current;
    End.advance(Ahead.Plans->unitsOf(Next->What));
    return Lookahead{
        std::move(End), std::move(Next->What), {Next->Candidate.Kind}};
  }
}
