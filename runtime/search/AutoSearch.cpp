//===- AutoSearch.cpp - The default search --------------------------------===//
//
// Keeps the workers supplied with the planner's candidates, and acts on their
// verdicts. When the plans run out it widens the search, step by step: a fresh
// parse, finer passes, rewrites that grow, and last the sweep.
//
//===----------------------------------------------------------------------===//

#include "runtime/search/Lookahead.h"
#include "runtime/search/Search.h"
#include "runtime/search/internal/Coverage.h"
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

  bool takesMost(const Plan &P) const;
  bool widen();
  void descend();
  bool wantsCoverage() const;
  void measureCoverage();
  void launchMore();
  void launch(Proposal Next, ArrayRef<const Plan *> InFlight);
  bool launchForecast(double ToBeat);
  void submit(Flight F);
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
  /// By the flight that each expects to pass; null once it is used up.
  std::map<TestId, std::unique_ptr<Forecast>> Forecasts;

  bool Sweeping = false;
  /// The first large slice is tested together with the one that follows it.
  bool MaySliceTwice = true;
  /// Set while the text is larger than the best: failures left until giving up.
  std::optional<unsigned> Credit;
  /// How many steps to look ahead. It grows while tests pass.
  double Stride = 0;
  /// The size at which coverage was last measured.
  uint32_t CoveredAt = NoToken;
};

} // namespace

static bool isSlice(const Plan &P) {
  return P.Members.front().As == Member::Dead && !P.Merges;
}

/// Whether \p P is a slice of most of the program.
bool AutoSearch::takesMost(const Plan &P) const {
  return isSlice(P) && P.Rest.empty() && 2 * P.Value > At.tokens().size();
}

bool AutoSearch::widen() {
  if (!At.isFresh() || Here.isPutOff()) {
    Here.insistOnParser();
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

/// Runs the test once on the program with probes, to learn what never runs.
void AutoSearch::measureCoverage() {
  CoveredAt = At.tokens().size();
  if (!At.isFresh())
    Here.parse();
  UnitList Decided = measureRun(S, At);
  // The test may link the program without running it.
  if (Decided.empty())
    CoveredAt = 0;
  // Most of these edits are those of a statement or a stub already.
  std::map<Span, std::string> Unexecuted;
  for (const Unit &U : Decided)
    if (U.Kind == Pass::Unexecuted)
      Unexecuted[U.extent()] = U.Edits.front().Text;
  At.setMeasured(std::move(Decided));
  Known.Unexecuted.clear();
  for (auto [I, U] : enumerate(At.units()))
    if (auto Found = Unexecuted.find(U.extent());
        Found != Unexecuted.end() && U.Edits.size() == 1 &&
        U.Edits.front().Text == Found->second)
      Known.Unexecuted.insert(At.keyOf(I));
  Here.replan();
}

/// Probes are worth a test once the dead code is gone, and again whenever the
/// program has shrunk to half.
bool AutoSearch::wantsCoverage() const {
  constexpr uint32_t LeastTokens = 1000;
  uint32_t Size = At.tokens().size();
  return S.links() && S.Options.uses(Mechanism::Coverage) && !Credit &&
         (S.Options.Passes[size_t(Pass::Unexecuted)] ||
          S.Options.Passes[size_t(Pass::Outcomes)]) &&
         At.hasAST() && Size >= LeastTokens && Size < CoveredAt / 2 &&
         (Known.now().Step > 0 || Here.Plans->isMostlyAlive());
}

void AutoSearch::launchMore() {
  if (wantsCoverage()) {
    if (!Flights.empty())
      return;
    measureCoverage();
  }
  // Below these shares a candidate waits: of the program's size, for finer
  // passes or a fresh parse; of a candidate in flight, for that one's verdict.
  constexpr double OfProgram = 0.0003, OfRival = 0.01;
  // The same for finer passes, once a program is small enough for those.
  constexpr double OfMediumProgram = 0.1;
  constexpr uint32_t MediumBelow = 30000;
  while (Flights.size() < S.slots() && !S.stopped() && Credit != 0U) {
    uint32_t Size = At.tokens().size();
    double Floor = Here.Level == Coarse && Size < MediumBelow && At.hasAST()
                       ? OfMediumProgram * Size
                   : Here.Level < Fine || !At.isFresh() ? OfProgram * Size
                                                        : 0;
    double Rival = 0;
    std::vector<const Plan *> InFlight;
    for (const auto &[Id, F] : Flights) {
      InFlight.push_back(&F.What);
      if (F.Ahead)
        InFlight.push_back(&F.Ahead->Steps);
      if (F.What.Value > 1)
        Rival = std::max(Rival, OfRival * F.What.Value);
      // Whatever runs beside the slice of most of a program is soon outdated.
      if (takesMost(F.What))
        Rival = F.What.Value;
    }
    bool Sweep = Sweeping && !Credit;
    std::optional<Plan> P =
        Here.Plans->next(InFlight, std::max(Floor, Rival), Sweep);
    // Spare work must not go on alone, and so put off a fresh parse.
    auto IsRegular = [](const Plan *Other) { return !Other->IsSpare; };
    if (!P && !Credit && (Sweep || S.slots() > 2) &&
        any_of(InFlight, IsRegular)) {
      // If the text proves to be final, that much of the sweep is done.
      P = Here.Plans->nextSpare(InFlight, Floor, Here.Level >= Fine);
      if (launchForecast(P ? P->Chance : 0))
        continue;
    }
    if (!P)
      return;
    if (std::optional<Proposal> Next = Here.propose(std::move(*P)))
      launch(std::move(*Next), InFlight);
  }
}

/// Gives an idle worker a unit of the text that will most likely be next, if
/// that is likelier to pass than other spare work, whose chance is \p ToBeat.
bool AutoSearch::launchForecast(double ToBeat) {
  // What a unit's chance is taken to be, and the share of a test's time that
  // the parse may take.
  constexpr double UnitChance = 0.5, LeastChance = 0.15, Share = 0.1;
  if (S.slots() <= 2 || !S.Options.uses(Mechanism::Lookahead) ||
      S.Options.MaxImprovement != SIZE_MAX ||
      Here.parseSeconds() > Share * S.passCost())
    return false;
  std::optional<TestId> Likeliest;
  double Most = 0;
  for (const auto &[Id, F] : Flights)
    if (!F.Ahead && F.What.When.Step == Known.now().Step &&
        F.What.Value > Most &&
        F.What.Chance > std::max(LeastChance, ToBeat / UnitChance) &&
        !(Forecasts.contains(Id) && !Forecasts[Id]))
      std::tie(Likeliest, Most) = std::pair(Id, F.What.Value);
  if (!Likeliest)
    return false;
  const Flight &First = Flights[*Likeliest];
  std::unique_ptr<Forecast> &Next = Forecasts[*Likeliest];
  if (!Next)
    Next = std::make_unique<Forecast>(Here, First.What);
  Flight F{First};
  F.What.IsSpare = true;
  F.What.Rest.clear();
  F.Ahead = Next->next();
  if (F.Ahead)
    submit(std::move(F));
  else
    Next.reset();
  return true;
}

unsigned AutoSearch::stepsAhead(const Proposal &Next) const {
  // A step takes a parse, a screen and a plan. Together the steps may take a
  // third as long as the test that they spare.
  constexpr double ParsesPerStep = 3, Share = 1.0 / 3, LeastChance = 0.3;
  auto LooksAhead = [](const auto &Entry) {
    return Entry.second.Ahead && !Entry.second.What.IsSpare;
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
  if (F.What.MovesRoot) {
    F.Ahead = sliceAfter(Here, F.What);
    if (!isSmaller(F.Ahead ? F.Ahead->At.tokens() : Tokens(*F.Candidate.Text),
                   At.tokens()))
      return Here.blame(F.What, Basis::Cached);
  } else if (takesMost(F.What) && F.Screened == Validity::Valid &&
             S.Options.uses(Mechanism::Lookahead) &&
             std::exchange(MaySliceTwice, false)) {
    F.Ahead = sliceAfter(Here, F.What);
  } else if (unsigned Steps = stepsAhead(F)) {
    F.Ahead = lookAhead(Here, F.What, InFlight, Steps);
  }
  submit(std::move(F));
}

void AutoSearch::submit(Flight F) {
  if (F.Ahead) {
    F.Candidate.Text = std::make_shared<Program>(F.Ahead->At.program());
    F.Candidate.Units += F.Ahead->Kinds.size();
  }
  TestId Id = S.submit(F.Candidate);
  Flights.emplace(Id, std::move(F));
}

void AutoSearch::learnFailure(const Flight &F, Session::Outcome O) {
  const Plan &P = F.What;
  if (!F.Ahead && Here.mend(F, std::move(O.NewErrors)))
    return;
  // What failed with these riders aboard has not had a fair test.
  if (P.Merges && P.When.Step == Known.now().Step)
    Known.forgive(P.When.Step);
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
  Forecasts.erase(O.Id);
  if (O.How == Basis::Cancelled)
    return;
  const Plan &P = F.What;
  bool Passed = O.Result == Verdict::Interesting;
  if (F.Screened == Validity::Invalid)
    Filter.audited(Passed);
  if (F.Ahead && !Passed && !P.MovesRoot) {
    // Nothing is known of any one step, so the first is planned again, alone.
    Stride = P.IsSpare ? Stride : 0;
    return;
  }
  if (O.How == Basis::Tested && P.Rest.empty() && !P.IsSpare) {
    if (!P.Merges && O.NewErrors.empty())
      Known.calibrate(P.Members, Passed);
    Stride = Passed ? std::min(MaxStride, Stride * (F.Ahead ? 1.5 : 1) + 0.5)
                    : Stride * 0.6;
  }
  if (!Passed)
    return learnFailure(F, std::move(O));

  if (P.Merges || !P.Riders.empty()) {
    Known.FailuresExpected = 1;
    Known.DoubtRiders = false;
  }
  if (!P.Merges)
    for (const Member &M : P.Members)
      if (UnitIndex U = At.find(M.Key); U != NoUnit)
        Known.succeeded(M, At.units()[U].Kind);
  auto IsDead = [](const Member &M) { return M.As == Member::Dead; };
  Known.SliceLength =
      std::max<size_t>(Known.SliceLength, 4 * (count_if(P.Members, IsDead) +
                                               count_if(P.Riders, IsDead)));
  Known.SlicesPass |= isSlice(P) && P.Rest.empty();
  Here.Plans->suspect(P.Rest, P.When, Basis::Skipped, P.IsValid);
  if (F.Ahead && isSmaller(F.Ahead->At.tokens(), At.tokens()))
    return land(F.Candidate, std::move(*F.Ahead), F.Missed);
  if (!F.Ahead && P.When.Step == Known.now().Step)
    return adopt(F);
  if (!P.Merges && !P.MovesRoot && S.Options.uses(Mechanism::Merging))
    append_range(Known.Riders, P.Members);
  if (F.Ahead && P.IsSpare && S.Options.uses(Mechanism::Merging))
    append_range(Known.Riders, F.Ahead->Steps.Members);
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
  for (auto &[Id, Other] : Flights)
    if (Other.Ahead)
      append_range(Other.Missed,
                   concat<const Member>(Missed, Ahead.Steps.Members));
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
    Here.followSymptom();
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
  // Such a rewrite reaches the bug in another way.
  if (At.units()[Units.front()].pass().has(Frees))
    Known.release();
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

void pma::prepare(Session &S) {
  if (S.Options.Search == Algorithm::Auto && !S.FirstUnits &&
      !S.Options.CoverageFirst)
    S.Parser.prefetch(*S.best(),
                      passesUpTo(tierFor(S.bestTokens())) & S.Options.Passes);
}

void pma::searchAuto(Session &S) { AutoSearch(S).run(); }
