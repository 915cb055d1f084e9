#include "runtime/search/Lookahead.h"

using namespace llvm;
using namespace pma;

static std::optional<Plan> nextLikely(Frontier &Ahead,
                                      ArrayRef<const Plan *> Avoid) {
  constexpr unsigned MaxRefusals = 3;
  for (unsigned Refusals = 0; Refusals < MaxRefusals; ++Refusals) {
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
  for (const Suspects &G : std::exchange(Ahead.Known.Groups, {}))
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
      Kinds.push_back(Ahead.At.units()[Ahead.At.find(M.Key)].Kind);
    }
    Ahead.advance(*P, Ahead.Plans->unitsOf(*P));
  }
  if (Kinds.empty())
    return std::nullopt;
  return Lookahead{std::move(Ahead.At), std::move(Taken), std::move(Kinds)};
}

std::optional<Lookahead> pma::lookAhead(const Frontier &From, const Plan &First,
                                        ArrayRef<const Plan *> InFlight,
                                        unsigned Steps) {
  constexpr double Likely = 0.7;
  Frontier Ahead(From);
  Ahead.Known.LeastChance = Likely;
  return follow(Ahead, First, From.Plans->unitsOf(First), InFlight, Steps);
}

std::optional<Lookahead> pma::sliceAfter(const Frontier &From,
                                         const Plan &First) {
  // A parse after a slice no longer sees what only the dead code used.
  constexpr unsigned Slices = 2;
  Frontier Ahead(From);
  Ahead.Known.LeastChance = HUGE_VAL;
  Ahead.Known.SlicesPass = true;
  Ahead.Known.SliceLength = SIZE_MAX;
  // The way to the bug from the old roots may go with them.
  if (First.MovesRoot)
    Ahead.Known.Diagnosed = {};
  return follow(Ahead, First, From.Plans->unitsOf(First), {},
                First.MovesRoot ? Slices : Slices - 1);
}

Forecast::Forecast(const Frontier &From, const Plan &First) : Ahead(From) {
  constexpr double LeastChance = 0.1;
  for (UnitIndex U = 0; U < From.At.units().size(); ++U)
    Old.insert(From.At.keyOf(U));
  Ahead.Known.LeastChance = LeastChance;
  Ahead.Known.Groups.clear();
  Ahead.advance(First, From.Plans->unitsOf(First));
  Ahead.Known.Riders.clear();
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
    Stage End = Ahead.At;
    End.advance(Ahead.Plans->unitsOf(Next->What));
    return Lookahead{
        std::move(End), std::move(Next->What), {Next->Candidate.Kind}};
  }
}
