//===- Launch.cpp - What the default search gives to a free worker --------===//

#include "runtime/search/auto/AutoSearch.h"
#include "runtime/search/core/Finish.h"
#include "runtime/support/Clock.h"

using namespace llvm;
using namespace pma;

bool AutoSearch::isHugeSlice(const Plan &P) const {
  return !P.Members.empty() && P.isWholeSlice() &&
         P.Value > tuning::HugeSliceShare * Current.tokens().size();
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

/// Nothing is known yet of what the test says or does. A slice of most of the
/// program hardly depends on that, and many workers have nothing to lose.
void AutoSearch::takeHeadStart() {
  Front.parse();
  // Two of many workers check the test, on the original and on an empty file.
  if (hasManyWorkers())
    return launchMore(S.slots() - 2);
  if (std::optional<Plan> P = Front.Plans->next({}, 0, /*Sweep=*/false);
      P && isHugeSlice(*P))
    if (std::optional<Proposal> Next = Front.propose(std::move(*P)))
      launch(std::move(*Next), {});
}

/// Starts candidates until \p Slots tests run.
void AutoSearch::launchMore(unsigned Slots) {
  if (!S.stopped() && wantsCoverage()) {
    if (!Running.empty())
      return;
    measureCoverage();
  }
  while (Running.size() < Slots && !S.stopped() && FailuresLeft != 0U)
    if (!launchNext())
      return;
}

/// Takes up the next plan, which may prove not to need a test. Returns false if
/// there is none.
bool AutoSearch::launchNext() {
  double Floor = leastGain();
  // One that gains less than this waits for the running tests.
  double Rival = 0;
  bool IsSlicing = false;
  std::vector<const Plan *> InFlight;
  for (const auto &[Id, T] : Running) {
    InFlight.push_back(&T.What);
    if (T.Ahead)
      InFlight.push_back(&T.Ahead->Steps);
    if (T.What.Value > 1)
      Rival = std::max(Rival, tuning::RivalShare * T.What.Value);
    if (isHugeSlice(T.What)) {
      Rival = T.What.Value;
      IsSlicing = true;
    }
  }
  bool Sweep = Sweeping && !FailuresLeft;
  std::optional<Plan> P =
      Front.Plans->next(InFlight, std::max(Floor, Rival), Sweep);
  if (!P && isWide(S) && Front.Level == Fine && Current.isFresh() &&
      !FailuresLeft) {
    Front.Level = Last;
    Front.parse();
    return true;
  }
  // Spare work must not go on alone, and so put off a fresh parse.
  auto IsRegular = [](const Plan *Other) { return !Other->IsSpare; };
  bool MaySpare = !FailuresLeft && any_of(InFlight, IsRegular);
  if (!P && MaySpare && (Sweep || hasManyWorkers())) {
    // Small gains add up, but not in a large text that is about to go.
    bool IsDoomed = IsSlicing && Current.tokens().size() >=
                                     tuning::MediumTierAffordableBelow;
    if (hasManyWorkers() && !IsDoomed)
      P = Front.Plans->next(InFlight, 0, /*Sweep=*/false);
    if (P) {
      P->IsSpare = true;
    } else {
      // If the text proves to be final, that much of the sweep is done.
      P = Front.Plans->nextSpare(InFlight, Floor, Front.Level >= Fine);
      if (launchForecast(P ? P->Chance : 0))
        return true;
    }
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
    return false;
  // Riders that fail together must not spoil the tests of all workers.
  auto Carries = [](const Plan *Other) { return !Other->Riders.empty(); };
  if (isWide(S) && P->Riders.size() >= tuning::RiskyRiders &&
      P->Chance >= tuning::SweepChance &&
      2 * size_t(count_if(InFlight, Carries)) > InFlight.size())
    P->Riders.clear();
  if (std::optional<Proposal> Next = Front.propose(std::move(*P)))
    launch(std::move(*Next), InFlight);
  return true;
}

/// A replay goes first, since it replaces all of the text and so does not
/// outlast any other success.
void AutoSearch::launchReplay() {
  for (auto [I, U] : enumerate(Current.units())) {
    if (U.Kind != Pass::Replays || !Current.isAllowed(I))
      continue;
    double Chance = U.pass().Odds;
    if (std::optional<Proposal> Next = Front.propose(
            {.Members = {{Current.keyOf(I), float(-std::log(Chance)),
                          Member::Other}},
             .Chance = Chance,
             .Value = Chance * U.Weight,
             .When = Learned.now()}))
      submit({std::move(*Next)});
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
  if (FailuresLeft || !mayChain() || Next.What.IsSpare ||
      !Next.What.Rest.empty() || Next.What.Chance < tuning::FirstStepChance ||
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
  } else if (T.What.IsOffPath ||
             (isHugeSlice(T.What) && T.Screened == Validity::Valid &&
              S.Options.uses(Mechanism::Lookahead) &&
              std::exchange(MaySliceTwice, false))) {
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
