#include "runtime/search/auto/AutoSearch.h"
#include "runtime/search/Search.h"
#include "runtime/search/core/Coverage.h"
#include "runtime/support/Clock.h"

using namespace llvm;
using namespace pma;

void AutoSearch::run() {
  if (Front.Plans)
    catchUp();
  else
    Front.parse();
  while (!S.stopped()) {
    descend();
    if (S.stopped() || !widen())
      break;
  }
}

/// After a head start, takes in what the check of the original has shown. The
/// tests in flight were planned without that, and have no time limit.
void AutoSearch::catchUp() {
  Front.followSymptom();
  Front.replan();
  auto IsMentioned = [&](UnitIndex U) {
    return editsAny(Current.units()[U], Current.tokens(),
                    Learned.Diagnosed.Mentioned);
  };
  for (auto &[Id, T] : Running) {
    Unlimited.push_back(Id);
    UnlimitedUntil = T.Start + S.timeLimit();
    // A slice must spare the path to the bug. Any other edit may be a hazard to
    // a program that runs.
    bool IsSlice = isHugeSlice(T.What);
    if (IsSlice ? any_of(Front.Plans->unitsOf(T.What), IsMentioned)
                : S.links()) {
      T.What = {};
      MaySliceTwice |= IsSlice;
      S.cancel(Id);
    }
  }
  // The workers that are free now would be out of step with the others.
  if (hasManyWorkers() && !Running.empty())
    takeVerdicts();
}

/// Waits for a verdict, and cuts off the tests of a head start if they are
/// late.
std::optional<Session::Outcome> AutoSearch::await() {
  if (std::optional<Session::Outcome> O = S.next(UnlimitedUntil))
    return O;
  for (TestId Id : std::exchange(Unlimited, {}))
    S.cancel(Id);
  UnlimitedUntil = HUGE_VAL;
  return S.next();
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

/// Many workers wait a moment longer for the tests that are about to end, so
/// that all of them go on from the best text. The list has the failures first,
/// and then the successes from the smallest up.
std::vector<Session::Outcome> AutoSearch::gather() {
  std::vector<Session::Outcome> Ended;
  std::optional<Session::Outcome> O = await();
  // A test that is due soon may then still be as late again.
  double Margin = tuning::GatherShare * S.passCost(), Soon = now() + Margin;
  for (double Deadline = 0; O; O = Deadline ? S.next(Deadline) : std::nullopt) {
    Ended.push_back(std::move(*O));
    Deadline = 0;
    for (const auto &[Id, T] : Running)
      if (double Due = T.Start + S.passCost();
          hasManyWorkers() && Due < Soon &&
          !is_contained(map_range(Ended, std::mem_fn(&Session::Outcome::Id)),
                        Id))
        Deadline = std::max({Deadline, Soon, Due + Margin});
  }
  auto Order = [&](const Session::Outcome &Each) {
    return Each.Result == Verdict::Interesting
               ? Running[Each.Id].Candidate.Text->bytes()
               : 0;
  };
  stable_sort(Ended, [&](auto &A, auto &B) { return Order(A) < Order(B); });
  return Ended;
}

/// Returns false if the session has stopped.
bool AutoSearch::takeVerdicts() {
  std::vector<Session::Outcome> Ended = gather();
  for (Session::Outcome &O : Ended) {
    learn(Running.extract(O.Id).mapped(), O);
    if (!Front.Plans)
      return false;
  }
  return !Ended.empty();
}

/// Runs until nothing is left that is worth a test at this level.
void AutoSearch::descend() {
  do
    launchMore(S.slots());
  while (!Running.empty() && takeVerdicts());
}

/// Runs the test once on the program with probes, to learn what never runs.
void AutoSearch::measureCoverage() {
  CoveredAt = Current.tokens().size();
  if (!Current.isFresh())
    Front.parse();
  UnitList Decided = measureRun(S, Current, Learned.Diagnosed.Path);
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
  launchReplay();
}

bool AutoSearch::wantsCoverage() const {
  uint32_t Size = Current.tokens().size();
  return S.links() && S.Options.uses(Mechanism::Coverage) && !FailuresLeft &&
         (S.Options.Passes[size_t(Pass::Unexecuted)] ||
          S.Options.Passes[size_t(Pass::Outcomes)] ||
          S.Options.Passes[size_t(Pass::Replays)]) &&
         Current.hasAST() && Size >= tuning::CoverageFromTokens &&
         Size < CoveredAt / tuning::ShrinkForCoverage &&
         (Learned.now().Step > 0 || Front.Plans->isMostlyAlive());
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
  // The planner is for the text before, and nothing more will be planned.
  if (S.stopped())
    return Front.Plans.reset();
  if (FailuresLeft || Sweeping || Front.deservesParse())
    Front.parse();
  else
    Front.replan();
  for (auto &[Id, Other] : Running) {
    std::vector<UnitIndex> Left = Front.Plans->unitsOf(Other.What.Members);
    Other.What.Value = std::min(Other.What.Value,
                                Front.Plans->gainOf(Left) * Other.What.Chance);
    if (!Other.Ahead && Left.empty())
      S.cancel(Id);
  }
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

void pma::takeHeadStart(Session &S) {
  if (S.slots() < 2 || S.Options.Deterministic ||
      !S.Options.uses(Mechanism::HeadStart) || !S.Parser.hasPrefetched())
    return;
  auto Search = std::make_shared<AutoSearch>(S);
  Search->takeHeadStart();
  S.Resume = [Search] { Search->run(); };
}

void pma::searchAuto(Session &S) {
  if (std::function<void()> Resume = std::exchange(S.Resume, nullptr))
    Resume();
  else
    AutoSearch(S).run();
}
