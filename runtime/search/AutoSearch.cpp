//===- AutoSearch.cpp - The default search --------------------------------===//
//
// Keeps the workers supplied with the planner's candidates, and acts on their
// verdicts. When the plans run out it widens the search, step by step: a fresh
// parse, finer passes, rewrites that grow, and last the sweep.
//
//===----------------------------------------------------------------------===//

#include "runtime/search/Lookahead.h"
#include "runtime/search/Search.h"
#include "runtime/support/Clock.h"

using namespace llvm;
using namespace pma;

namespace {

class AutoSearch {
public:
  explicit AutoSearch(Session &S) : S(S), Filter(S), Here(S, Filter) {}

  void run() {
    Here.parse();
    do
      descend();
    while (!S.stopped() && widen());
  }

private:
  struct Flight : Proposal {
    /// If set, the candidate is its end.
    std::optional<Lookahead> Ahead;
    /// With a lookahead, the units that were adopted while it ran.
    std::vector<Member> Missed;
  };

  bool widen();
  void descend();
  void launchMore();
  void launch(Proposal Next, ArrayRef<const Plan *> InFlight);
  unsigned stepsAhead(const Proposal &Next) const;
  void learn(Flight &F, Session::Outcome O);
  void learnFailure(const Flight &F, Session::Outcome O);
  void adopt(const Proposal &Passed);
  void land(const Trial &Candidate, Lookahead Ahead, ArrayRef<Member> Missed);
  void settle(const Trial &Candidate);
  bool exploreGrowth();

  Session &S;
  Screen Filter;
  Frontier Here;
  Stage &At = Here.At;
  Beliefs &Known = Here.Known;
  std::map<TestId, Flight> Flights;

  bool Sweeping = false;
  /// Set while the text is larger than the best: failures left until giving up.
  std::optional<unsigned> Credit;
  /// How many steps to look ahead. It grows while tests pass.
  double Stride = 0;
};

} // namespace

bool AutoSearch::widen() {
  if (!At.isFresh()) {
    Here.parse();
    return true;
  }
  if (Here.Level >= Fine && exploreGrowth())
    return true;
  if (Here.Level < Last) {
    Here.Level = Tier(Here.Level + 1);
    Here.parse();
    return true;
  }
  return !std::exchange(Sweeping, true);
}

/// Runs until nothing is left that is worth a test at this level.
void AutoSearch::descend() {
  for (launchMore(); !Flights.empty(); launchMore()) {
    std::optional<Session::Outcome> O = S.next();
    if (!O)
      return;
    // Tests that started together pass together. If many workers wait a moment
    // for those, their next candidates can carry all of them.
    constexpr double Moment = 0.12;
    bool Gathers = O->Result == Verdict::Interesting && S.slots() > 2;
    double Deadline = Gathers ? now() + Moment * S.passCost() : 0;
    do
      learn(Flights.extract(O->Id).mapped(), *O);
    while (Gathers && !Flights.empty() && (O = S.next(Deadline)));
  }
}

void AutoSearch::launchMore() {
  // Below these shares a candidate waits: of the program's size, for finer
  // passes or a fresh parse; of a candidate in flight, for that one's verdict.
  constexpr double OfProgram = 0.0003, OfRival = 0.01;
  while (Flights.size() < S.slots() && !S.stopped() && Credit != 0U) {
    double Floor = Here.Level == Coarse || !At.isFresh()
                       ? OfProgram * At.tokens().size()
                       : 0;
    double Rival = 0;
    std::vector<const Plan *> InFlight;
    for (const auto &[Id, F] : Flights) {
      InFlight.push_back(&F.What);
      if (F.Ahead)
        InFlight.push_back(&F.Ahead->Steps);
      if (F.What.Value > 1)
        Rival = std::max(Rival, OfRival * F.What.Value);
    }
    bool Sweep = Sweeping && !Credit;
    std::optional<Plan> P =
        Here.Plans->next(InFlight, std::max(Floor, Rival), Sweep);
    // Spare work must not go on alone, and so put off a fresh parse.
    auto IsRegular = [](const Plan *Other) { return !Other->IsSpare; };
    if (!P && !Credit && (Sweep || S.slots() > 2) &&
        any_of(InFlight, IsRegular))
      P = Here.Plans->nextSpare(InFlight, Floor, Sweep);
    if (!P)
      return;
    if (std::optional<Proposal> Next = Here.propose(std::move(*P)))
      launch(std::move(*Next), InFlight);
  }
}

unsigned AutoSearch::stepsAhead(const Proposal &Next) const {
  // A step takes a parse, a screen and a plan. Together the steps may take a
  // third as long as the test that they spare.
  constexpr double ParsesPerStep = 3, Share = 1.0 / 3, LeastChance = 0.3;
  auto LooksAhead = [](const auto &Entry) {
    return Entry.second.Ahead.has_value();
  };
  if (Credit || !S.Options.uses(Mechanism::Lookahead) ||
      !Next.What.Rest.empty() || Next.What.Chance < LeastChance ||
      Next.Screened != Validity::Valid || Known.DoubtRiders ||
      S.Options.MaxImprovement != SIZE_MAX || any_of(Flights, LooksAhead))
    return 0;
  return unsigned(
      std::min(Stride, Share * S.passCost() /
                           (ParsesPerStep * Here.parseSeconds() + 1e-6)));
}

void AutoSearch::launch(Proposal Next, ArrayRef<const Plan *> InFlight) {
  Flight F{std::move(Next)};
  if (unsigned Steps = stepsAhead(F))
    F.Ahead = lookAhead(Here, F.What, InFlight, Steps);
  if (F.Ahead) {
    F.Candidate.Text = std::make_shared<Program>(F.Ahead->At.program());
    F.Candidate.Units += F.Ahead->Kinds.size();
  }
  TestId Id = S.submit(F.Candidate);
  Flights.emplace(Id, std::move(F));
}

static bool isSlice(const Plan &P) {
  return P.Members.front().As == Member::Dead && !P.Merges;
}

void AutoSearch::learnFailure(const Flight &F, Session::Outcome O) {
  const Plan &P = F.What;
  std::vector<UnitIndex> Units = Here.Plans->unitsOf(P.Members);
  auto IsSound = [&](UnitIndex U) { return At.units()[U].pass().NeedsAST; };
  auto IsNeeded = [](const Member &M) { return M.As == Member::Other; };
  bool Compiled = O.Compiled || F.Screened == Validity::Valid ||
                  (F.Screened == Validity::Unknown && all_of(Units, IsSound) &&
                   none_of(P.Members, IsNeeded));
  if (O.Result == Verdict::Uninteresting && Compiled &&
      Units.size() == P.Members.size())
    if (std::optional<Deletion> D = deletionOf(At, Units))
      Known.Deletions.recordFailure(std::move(*D), P.When);
  if (isSlice(P) && P.Rest.empty())
    Known.SliceLength =
        std::max((P.Members.size() + 1) / 2,
                 std::min(Known.SliceLength, At.units().size()) / 4);
  Known.SlicesPass &=
      none_of(P.Members, [](const Member &M) { return M.As == Member::Dead; });
  if (!P.IsSpare && !Here.Plans->unitsOf(P.Riders).empty()) {
    // Riders are seldom at fault, and to test them alone takes a whole pass.
    constexpr double Surprising = 0.12, MostExpected = 0.7;
    Known.FailuresExpected *= std::min(MostExpected, 1 - P.Chance);
    Known.DoubtRiders |= Known.FailuresExpected < Surprising;
  }
  Here.blame(P, O.How);
  if (Credit && *Credit && O.How == Basis::Tested)
    --*Credit;
}

void AutoSearch::learn(Flight &F, Session::Outcome O) {
  constexpr double MaxStride = 12;
  if (O.How == Basis::Cancelled)
    return;
  const Plan &P = F.What;
  bool Passed = O.Result == Verdict::Interesting;
  if (F.Screened == Validity::Invalid)
    Filter.audited(Passed);
  if (F.Ahead && !Passed) {
    // Nothing is known of any one step, so the first is planned again, alone.
    Stride = 0;
    return;
  }
  if (O.How == Basis::Tested && P.Rest.empty() && !P.IsSpare) {
    // A long shot that fails is no reason for caution.
    double Change = Passed ? 1.15 : 1 - 0.2 * std::min(1.0, 2 * P.Chance);
    Known.Boldness = std::clamp(Known.Boldness * Change, 1.0, 4.0);
    Stride = Passed ? std::min(MaxStride, Stride * (F.Ahead ? 1.5 : 1) + 0.5)
                    : Stride * 0.6;
  }
  if (!Passed)
    return learnFailure(F, O);

  if (P.Merges || !P.Riders.empty()) {
    Known.FailuresExpected = 1;
    Known.DoubtRiders = false;
  }
  if (!P.Merges)
    for (const Member &M : P.Members)
      if (UnitIndex U = At.find(M.Key); U != NoUnit)
        Known.succeeded(M, At.units()[U].Kind);
  if (isSlice(P)) {
    Known.SliceLength = std::max(Known.SliceLength, 4 * P.Members.size());
    Known.SlicesPass |= P.Rest.empty();
  }
  Here.Plans->suspect(P.Rest, P.When, Basis::Skipped);
  if (F.Ahead && isSmaller(F.Ahead->At.tokens(), At.tokens()))
    return land(F.Candidate, std::move(*F.Ahead), F.Missed);
  if (!F.Ahead && P.When.Step == Known.now().Step)
    return adopt(F);
  if (!P.Merges && S.Options.uses(Mechanism::Merging))
    append_range(Known.Riders, P.Members);
}

void AutoSearch::adopt(const Proposal &Passed) {
  const Plan &P = Passed.What;
  for (auto &[Id, Other] : Flights)
    if (Other.Ahead)
      append_range(Other.Missed, concat<const Member>(P.Riders, P.Members));
  Here.advance(P, Here.Plans->unitsOf(P));
  settle(Passed.Candidate);
}

void AutoSearch::land(const Trial &Candidate, Lookahead Ahead,
                      ArrayRef<Member> Missed) {
  for (auto [M, Kind] : zip(Ahead.Steps.Members, Ahead.Kinds))
    Known.succeeded(M, Kind);
  if (S.Options.uses(Mechanism::Merging))
    append_range(Known.Riders, Missed);
  Known.advance(Ahead.At.tokens().size(), At.placesIn(Ahead.At));
  At = std::move(Ahead.At);
  settle(Candidate);
}

/// The stage has moved to \p Candidate, which passed.
void AutoSearch::settle(const Trial &Candidate) {
  constexpr unsigned Patience = 8, ThoroughPatience = 100;
  if (!Credit || isSmaller(At.tokens(), Tokens(*S.best()))) {
    S.keep(Candidate, At.tokens());
    Credit.reset();
  } else {
    Credit = S.Options.Thorough ? ThoroughPatience : Patience;
  }
  if (S.stopped())
    return;
  if (Credit || Sweeping || Here.deservesParse())
    Here.parse();
  else
    Here.replan();
  for (const auto &[Id, Other] : Flights)
    if (!Other.Ahead && Here.Plans->unitsOf(Other.What.Members).empty())
      S.cancel(Id);
}

/// Follows one rewrite that adds tokens, and goes back unless that leads below
/// the start. Returns false if there is none left to try.
bool AutoSearch::exploreGrowth() {
  std::optional<Plan> P = Here.Plans->nextGrowth();
  if (!P || !S.Options.uses(Mechanism::Growth))
    return false;
  std::vector<UnitIndex> Units = Here.Plans->unitsOf(P->Members);
  Here.Plans->blame(P->Members, P->When, Basis::Screened, 0);
  Proposal Growth{*P, At.trial(Units)};
  if (Filter.ask(At, Units) == Validity::Invalid || !S.passes(Growth.Candidate))
    return true;
  Stage Start = At;
  Beliefs KnownAtStart = Known;
  Credit = 1;
  adopt(Growth);
  descend();
  if (std::exchange(Credit, std::nullopt)) {
    At = std::move(Start);
    KnownAtStart.supersede(Known);
    Known = std::move(KnownAtStart);
    Here.replan();
  }
  return true;
}

void pma::searchAuto(Session &S) { AutoSearch(S).run(); }
