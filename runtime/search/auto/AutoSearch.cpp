//===- AutoSearch.cpp - The default search --------------------------------===//
//
// Keeps the workers supplied with the planner's candidates, and acts on their
// verdicts. When the plans run out it widens the search, step by step: a fresh
// parse, finer passes, rewrites that grow, and last the sweep.
//
//===----------------------------------------------------------------------===//

#include "runtime/search/Search.h"
#include "runtime/search/auto/Lookahead.h"
#include "runtime/search/core/Coverage.h"
#include "runtime/search/core/Finish.h"
#include "runtime/support/Clock.h"

using namespace llvm;
using namespace pma;

namespace {

class AutoSearch {
public:
  explicit AutoSearch(Session &S) : S(S), Screening(S), Front(S, Screening) {}

  void run() {
    Front.parse();
    do
      descend();
    while (!S.stopped() && widen());
  }

private:
  /// One without members is run only to have its verdict cached.
  struct Test : Proposal {
    /// If set, the candidate is its end.
    std::optional<Lookahead> Ahead;
    /// With a lookahead, the units that were adopted while it ran.
    std::vector<Member> Missed;
    double Start = 0;
  };

  bool isHugeSlice(const Plan &P) const;
  bool hasManyWorkers() const { return S.slots() >= tuning::ManyWorkers; }
  /// --max-improvement bounds one step, so there may be no chain of them.
  bool mayChain() const {
    return S.Options.uses(Mechanism::Lookahead) &&
           S.Options.MaxImprovement == SIZE_MAX;
  }
  void addRiders(ArrayRef<Member> Members) {
    if (S.Options.uses(Mechanism::Merging))
      append_range(Learned.Riders, Members);
  }
  bool widen();
  std::vector<Session::Outcome> gather();
  void descend();
  bool wantsCoverage() const;
  void measureCoverage();
  double leastGain() const;
  void launchMore();
  void launch(Proposal Next, ArrayRef<const Plan *> InFlight);
  bool launchForecast(double ToBeat);
  void tryFinishing();
  void submit(Test T);
  unsigned chainLength(const Proposal &Next) const;
  void learn(Test &T, Session::Outcome O);
  void learnFailure(const Test &T, Session::Outcome O);
  void adopt(const Proposal &Passed);
  void adoptChain(const Trial &Candidate, Lookahead Ahead,
                  ArrayRef<Member> Missed);
  void moveOn(const Trial &Candidate);
  bool exploreGrowth();

  Session &S;
  Screen Screening;
  Frontier Front;
  Stage &Current = Front.Current;
  Beliefs &Learned = Front.Learned;
  std::map<TestId, Test> Running;
  /// By the test that each expects to pass; null once it is used up.
  std::map<TestId, std::unique_ptr<Forecast>> Forecasts;

  bool Sweeping = false;
  /// The first large slice is tested together with the one that follows it.
  bool MaySliceTwice = true;
  /// Set while the text is larger than the best: failures left until giving up.
  std::optional<unsigned> FailuresLeft;
  /// How many steps to look ahead. It grows while tests pass.
  double StepsAhead = 0;
  /// The size at which coverage was last measured.
  uint32_t CoveredAt = NoToken;
  /// The step at which the finishing passes were last tried.
  std::optional<uint32_t> FinishedAt;
};

} // namespace

bool AutoSearch::isHugeSlice(const Plan &P) const {
  return !P.Members.empty() && P.isWholeSlice() &&
         P.Value > tuning::HugeSliceShare * Current.tokens().size();
}

/// Lets in the next kind of candidate. Returns false if there is none.
bool AutoSearch::widen() {
  if (!Current.isFresh() || Front.isPutOff()) {
    Front.insistOnParser();
    Front.parse();
    return true;
  }
  if (Front.Level >= Fine && exploreGrowth())
    return true;
  if (Front.Level < Last) {
    Front.Level = Tier(Front.Level + 1);
    Front.parse();
    return true;
  }
  return !std::exchange(Sweeping, true);
}

/// Waits for a verdict. Many workers wait a moment longer for the tests that
/// are about to end, so that all of them go on from the best text. The list has
/// the failures first, and then the successes from the smallest up.
std::vector<Session::Outcome> AutoSearch::gather() {
  std::vector<Session::Outcome> Ended;
  double Deadline = HUGE_VAL;
  auto IsAwaited = [&](const auto &Entry) {
    return Entry.second.Start + S.passCost() < Deadline &&
           !is_contained(map_range(Ended, std::mem_fn(&Session::Outcome::Id)),
                         Entry.first);
  };
  while (std::optional<Session::Outcome> O = S.next(Deadline)) {
    Ended.push_back(std::move(*O));
    Deadline = std::min(Deadline, now() + tuning::GatherShare * S.passCost());
    if (!hasManyWorkers() || none_of(Running, IsAwaited))
      break;
  }
  auto Order = [&](const Session::Outcome &O) {
    return O.Result == Verdict::Interesting
               ? Running[O.Id].Candidate.Text->bytes()
               : 0;
  };
  stable_sort(Ended, [&](auto &A, auto &B) { return Order(A) < Order(B); });
  return Ended;
}

/// Runs until nothing is left that is worth a test at this level.
void AutoSearch::descend() {
  for (launchMore(); !Running.empty(); launchMore()) {
    std::vector<Session::Outcome> Ended = gather();
    if (Ended.empty())
      return;
    for (Session::Outcome &O : Ended)
      learn(Running.extract(O.Id).mapped(), O);
  }
}

/// Runs the test once on the program with probes, to learn what never runs.
void AutoSearch::measureCoverage() {
  CoveredAt = Current.tokens().size();
  if (!Current.isFresh())
    Front.parse();
  UnitList Decided = measureRun(S, Current);
  // The test may link the program without running it.
  if (Decided.empty())
    CoveredAt = 0;
  // Most of these edits are those of a statement or a stub already.
  std::map<Span, std::string> Unexecuted;
  for (const Unit &U : Decided)
    if (U.Kind == Pass::Unexecuted)
      Unexecuted[U.extent()] = U.primary().Text;
  Current.setMeasured(std::move(Decided));
  Learned.Unexecuted.clear();
  for (auto [I, U] : enumerate(Current.units()))
    if (auto Found = Unexecuted.find(U.extent());
        Found != Unexecuted.end() && U.shape() == Shape::Single &&
        U.primary().Text == Found->second)
      Learned.Unexecuted.insert(Current.keyOf(I));
  Front.replan();
}

bool AutoSearch::wantsCoverage() const {
  uint32_t Size = Current.tokens().size();
  return S.links() && S.Options.uses(Mechanism::Coverage) && !FailuresLeft &&
         (S.Options.Passes[size_t(Pass::Unexecuted)] ||
          S.Options.Passes[size_t(Pass::Outcomes)]) &&
         Current.hasAST() && Size >= tuning::CoverageFromTokens &&
         Size < CoveredAt / tuning::ShrinkForCoverage &&
         (Learned.now().Step > 0 || Front.Plans->isMostlyAlive());
}

/// A candidate that gains less waits for finer passes, or a fresh parse.
double AutoSearch::leastGain() const {
  uint32_t Size = Current.tokens().size();
  if (Front.Level == Coarse && Size < tuning::MediumTierAffordableBelow &&
      Current.hasAST())
    return tuning::LeastCoarseGainShare * Size;
  return Front.Level < Fine || !Current.isFresh()
             ? tuning::LeastGainShare * Size
             : 0;
}

/// Gives each free worker a candidate.
void AutoSearch::launchMore() {
  if (wantsCoverage()) {
    if (!Running.empty())
      return;
    measureCoverage();
  }
  while (Running.size() < S.slots() && !S.stopped() && FailuresLeft != 0U) {
    double Floor = leastGain();
    // One that gains less than this waits for the running tests.
    double Rival = 0;
    std::vector<const Plan *> InFlight;
    for (const auto &[Id, T] : Running) {
      InFlight.push_back(&T.What);
      if (T.Ahead)
        InFlight.push_back(&T.Ahead->Steps);
      if (T.What.Value > 1)
        Rival = std::max(Rival, tuning::RivalShare * T.What.Value);
      if (isHugeSlice(T.What))
        Rival = T.What.Value;
    }
    bool Sweep = Sweeping && !FailuresLeft;
    std::optional<Plan> P =
        Front.Plans->next(InFlight, std::max(Floor, Rival), Sweep);
    // Spare work must not go on alone, and so put off a fresh parse.
    auto IsRegular = [](const Plan *Other) { return !Other->IsSpare; };
    bool MaySpare = !FailuresLeft && any_of(InFlight, IsRegular);
    if (!P && MaySpare && (Sweep || hasManyWorkers())) {
      // If the text proves to be final, that much of the sweep is done.
      P = Front.Plans->nextSpare(InFlight, Floor, Front.Level >= Fine);
      if (launchForecast(P ? P->Chance : 0))
        continue;
    } else if (P && MaySpare && hasManyWorkers() && P->Rest.empty() &&
               !P->Merges) {
      // A small edit in flight must not keep a large one around it waiting.
      if (std::optional<Plan> Larger =
              Front.Plans->nextSpare(InFlight, P->Value, /*Sweep=*/false))
        P = std::move(Larger);
    }
    if (!P && Sweep && hasManyWorkers())
      tryFinishing();
    if (!P)
      return;
    if (std::optional<Proposal> Next = Front.propose(std::move(*P)))
      launch(std::move(*Next), InFlight);
  }
}

/// Gives an idle worker a unit of the text that will most likely be next, if
/// that is likelier to pass than other spare work, whose chance is \p ToBeat.
bool AutoSearch::launchForecast(double ToBeat) {
  if (!hasManyWorkers() || !mayChain() ||
      Front.parseSeconds() > tuning::ForecastParseShare * S.passCost())
    return false;
  std::optional<TestId> Likeliest;
  double Most = 0;
  for (const auto &[Id, T] : Running)
    if (!T.Ahead && T.What.When.Step == Learned.now().Step &&
        T.What.Value > Most &&
        T.What.Chance > std::max(tuning::ForecastChance,
                                 ToBeat / tuning::ForecastUnitChance) &&
        !(Forecasts.contains(Id) && !Forecasts[Id]))
      std::tie(Likeliest, Most) = std::pair(Id, T.What.Value);
  if (!Likeliest)
    return false;
  const Test &First = Running[*Likeliest];
  std::unique_ptr<Forecast> &Next = Forecasts[*Likeliest];
  if (!Next)
    Next = std::make_unique<Forecast>(Front, First.What);
  Test T{First};
  T.What.IsSpare = true;
  T.What.Rest.clear();
  T.Ahead = Next->next();
  if (T.Ahead)
    submit(std::move(T));
  else
    Next.reset();
  return true;
}

/// Lets workers that the sweep leaves idle test what the finishing passes will
/// make of this text: once for those, and once for the check of the result.
void AutoSearch::tryFinishing() {
  if (Running.size() + 2 > S.slots() ||
      std::exchange(FinishedAt, Learned.now().Step) == Learned.now().Step)
    return;
  std::optional<Trial> Finished = finishedAtOnce(S);
  if (!Finished || !Finished->Text)
    return;
  Test T{{{.When = Learned.now(), .IsSpare = true}, std::move(*Finished)}};
  bool IsNew = !S.isKnown(*T.Candidate.Text);
  submit(T);
  if (IsNew)
    Running.emplace(S.submitAgain(T.Candidate), T);
}

unsigned AutoSearch::chainLength(const Proposal &Next) const {
  auto LooksAhead = [](const auto &Entry) {
    return Entry.second.Ahead && !Entry.second.What.IsSpare;
  };
  if (FailuresLeft || !mayChain() || !Next.What.Rest.empty() ||
      Next.What.Chance < tuning::FirstStepChance ||
      Next.Screened != Validity::Valid || Learned.DoubtRiders ||
      any_of(Running, LooksAhead))
    return 0;
  return unsigned(std::min(
      StepsAhead, tuning::LookaheadShare * S.passCost() /
                      (tuning::ParsesPerStep * Front.parseSeconds() + 1e-6)));
}

void AutoSearch::launch(Proposal Next, ArrayRef<const Plan *> InFlight) {
  Test T{std::move(Next)};
  if (T.What.MovesRoot) {
    T.Ahead = sliceAfter(Front, T.What);
    if (!isSmaller(T.Ahead ? T.Ahead->At.tokens() : Tokens(*T.Candidate.Text),
                   Current.tokens()))
      return Front.blame(T.What, Basis::Cached);
  } else if (isHugeSlice(T.What) && T.Screened == Validity::Valid &&
             S.Options.uses(Mechanism::Lookahead) &&
             std::exchange(MaySliceTwice, false)) {
    T.Ahead = sliceAfter(Front, T.What);
  } else if (unsigned Steps = chainLength(T)) {
    T.Ahead = lookAhead(Front, T.What, InFlight, Steps);
  }
  submit(std::move(T));
}

void AutoSearch::submit(Test T) {
  if (T.Ahead) {
    T.Candidate.Text = std::make_shared<Program>(T.Ahead->At.program());
    T.Candidate.Units += T.Ahead->Kinds.size();
  }
  T.Candidate.IsParsed = T.Screened == Validity::Valid;
  T.Start = now();
  TestId Id = S.submit(T.Candidate);
  Running.emplace(Id, std::move(T));
}

void AutoSearch::learnFailure(const Test &T, Session::Outcome O) {
  const Plan &P = T.What;
  if (!T.Ahead && Front.mend(T, std::move(O.Diagnostics)))
    return;
  // The riders fail on their own, so what failed with them had no fair test.
  if (P.Merges && P.When.Step == Learned.now().Step)
    Learned.forgive(P.When.Step);
  std::vector<UnitIndex> Units = Front.Plans->unitsOf(P.Members);
  auto IsSound = [&](UnitIndex U) {
    return Current.units()[U].pass().NeedsAST;
  };
  auto IsNeeded = [](const Member &M) { return M.As == Member::Other; };
  // Only a candidate that compiled is evidence for PMA.
  bool Compiled = O.Compiled || T.Screened == Validity::Valid ||
                  (T.Screened == Validity::Unknown && all_of(Units, IsSound) &&
                   none_of(P.Members, IsNeeded));
  if (O.Result == Verdict::Uninteresting && Compiled &&
      Units.size() == P.Members.size())
    if (std::optional<Deletion> D = deletionOf(Current, Units))
      Learned.Deletions.recordFailure(std::move(*D), P.When);
  Learned.planFailed(P, Current.units().size(),
                     !Front.Plans->unitsOf(P.Riders).empty());
  Front.blame(P, O.How);
  if (FailuresLeft && *FailuresLeft && O.How == Basis::Tested)
    --*FailuresLeft;
}

void AutoSearch::learn(Test &T, Session::Outcome O) {
  Forecasts.erase(O.Id);
  const Plan &P = T.What;
  if (O.How == Basis::Cancelled || P.Members.empty())
    return;
  bool Passed = O.Result == Verdict::Interesting;
  if (T.Screened == Validity::Invalid)
    Screening.audited(Passed);
  if (T.Ahead && !Passed && !P.MovesRoot) {
    // Nothing is known of any one step, so the first is planned again, alone.
    StepsAhead = P.IsSpare ? StepsAhead : 0;
    return;
  }
  O.Diagnostics = newErrors(std::move(O.Diagnostics), S.symptom());
  if (O.How == Basis::Tested && P.Rest.empty() && !P.IsSpare) {
    if (!P.Merges && O.Diagnostics.empty())
      Learned.calibrate(P.Members, Passed);
    StepsAhead =
        Passed ? std::min(tuning::MostSteps,
                          StepsAhead * (T.Ahead ? tuning::StepsGrowth : 1) +
                              tuning::StepsPerPass)
               : StepsAhead * tuning::StepsDecay;
  }
  if (!Passed)
    return learnFailure(T, std::move(O));

  Learned.planPassed(P);
  if (!P.Merges)
    for (const Member &M : P.Members)
      if (UnitIndex U = Current.find(M.Key); U != NoUnit)
        Learned.succeeded(M, Current.units()[U].Kind);
  Front.Plans->suspect(P.Rest, P.When, Basis::Skipped, P.IsValid);
  if (T.Ahead && isSmaller(T.Ahead->At.tokens(), Current.tokens()))
    return adoptChain(T.Candidate, std::move(*T.Ahead), T.Missed);
  if (!T.Ahead && P.When.Step == Learned.now().Step)
    return adopt(T);
  // The text has moved on while the test ran.
  if (!P.Merges && !P.MovesRoot)
    addRiders(P.Members);
  if (T.Ahead && P.IsSpare)
    addRiders(T.Ahead->Steps.Members);
}

void AutoSearch::adopt(const Proposal &Passed) {
  const Plan &P = Passed.What;
  for (auto &[Id, Other] : Running)
    if (Other.Ahead)
      append_range(Other.Missed, concat<const Member>(P.Riders, P.Members));
  Front.advance(P, Front.Plans->unitsOf(P));
  moveOn(Passed.Candidate);
}

void AutoSearch::adoptChain(const Trial &Candidate, Lookahead Ahead,
                            ArrayRef<Member> Missed) {
  for (auto [M, Kind] : zip(Ahead.Steps.Members, Ahead.Kinds))
    Learned.succeeded(M, Kind);
  addRiders(Missed);
  for (auto &[Id, Other] : Running)
    if (Other.Ahead)
      append_range(Other.Missed,
                   concat<const Member>(Missed, Ahead.Steps.Members));
  Learned.advance(Ahead.At.tokens().size(), Current.placesIn(Ahead.At));
  Current = std::move(Ahead.At);
  moveOn(Candidate);
}

/// The stage has moved to \p Candidate, which passed.
void AutoSearch::moveOn(const Trial &Candidate) {
  assert(*Candidate.Text == Current.program() && "only what passed is adopted");
  if (!FailuresLeft || isSmaller(Current.tokens(), Tokens(*S.best()))) {
    S.keep(Candidate, Current.tokens());
    FailuresLeft.reset();
    Front.followSymptom();
  } else {
    FailuresLeft = S.Options.Thorough ? tuning::ThoroughGrowthFailures
                                      : tuning::GrowthFailures;
  }
  if (S.stopped())
    return;
  if (FailuresLeft || Sweeping || Front.deservesParse())
    Front.parse();
  else
    Front.replan();
  for (const auto &[Id, Other] : Running)
    if (!Other.Ahead && Front.Plans->unitsOf(Other.What.Members).empty())
      S.cancel(Id);
}

/// Follows one rewrite that adds tokens, and goes back unless that leads below
/// the start. Returns false if there is none left to try.
bool AutoSearch::exploreGrowth() {
  std::optional<Plan> P = Front.Plans->nextGrowth();
  if (!P || !S.Options.uses(Mechanism::Growth))
    return false;
  std::vector<UnitIndex> Units = Front.Plans->unitsOf(P->Members);
  Front.Plans->blame(P->Members, P->When, Basis::Screened, 0);
  Proposal Growth{*P, Current.trial(Units)};
  if (Screening.ask(Current, Units) == Validity::Invalid ||
      !S.passes(Growth.Candidate))
    return true;
  Stage Start = Current;
  Beliefs KnownAtStart = Learned;
  FailuresLeft = 1;
  // Such a rewrite reaches the bug in another way.
  if (Current.units()[Units.front()].pass().has(Frees))
    Learned.release();
  adopt(Growth);
  descend();
  if (std::exchange(FailuresLeft, std::nullopt)) {
    Current = std::move(Start);
    KnownAtStart.supersede(Learned);
    Learned = std::move(KnownAtStart);
    Front.replan();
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
