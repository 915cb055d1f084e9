#include "runtime/search/Lookahead.h"

using namespace llvm;
using namespace pma;

static std::optional<Plan> nextLikely(Frontier &Ahead,
                                      ArrayRef<const Plan *> Avoid) {
  constexpr unsigned MaxRefusals = 3;
  for (unsigned Refusals = 0; Refusals < MaxRefusals; ++Refusals) {
    std::optional<Plan> P = Ahead.Plans->next(Avoid, 0, /*Sweep=*/false);
    if (!P || !P->Rest.empty())
      break;
    if (std::optional<Proposal> Next = Ahead.propose(std::move(*P)))
      return Next->Screened == Validity::Invalid
                 ? std::nullopt
                 : std::optional(std::move(Next->What));
  }
  return std::nullopt;
}

std::optional<Lookahead> pma::lookAhead(const Frontier &From, const Plan &First,
                                        ArrayRef<const Plan *> InFlight,
                                        unsigned Steps) {
  constexpr double Likely = 0.7;
  Frontier Ahead(From);
  Ahead.Known.LeastChance = Likely;
  Plan Suspected;
  for (const Suspects &G : std::exchange(Ahead.Known.Groups, {}))
    append_range(Suspected.Rest, G.Members);
  std::vector<const Plan *> Avoid = InFlight;
  Avoid.push_back(&Suspected);

  Ahead.advance(First, From.Plans->unitsOf(First));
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
