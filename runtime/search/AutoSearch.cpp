//===- AutoSearch.cpp - The default search --------------------------------===//
//
// Keeps the workers supplied with the planner's candidates, and acts on their
// verdicts. When the plans run out it widens the search, step by step: a fresh
// parse, finer passes, rewrites that grow, and last the sweep.
//
//===----------------------------------------------------------------------===//

#include "runtime/search/Planner.h"
#include "runtime/search/Screen.h"
#include "runtime/search/Search.h"
#include "runtime/support/Clock.h"

using namespace llvm;
using namespace pma;

namespace {

class AutoSearch {
public:
  explicit AutoSearch(Session &S) : S(S), Filter(S), At(S.best()) {}

  void run() {
    Known.setSize(At.tokens().size());
    parse();
    do
      descend();
    while (!S.stopped() && widen());
  }

private:
  struct Flight {
    Plan What;
    Trial Candidate;
    Validity Screened = Validity::Unknown;
  };

  void parse();
  bool widen();
  void descend();
  void launchMore();
  void launch(Plan P);
  bool admit(Plan &P, Validity &Screened);
  void blameFirstInvalid(const Plan &P);
  void learn(Flight F, Session::Outcome O);
  void learnFailure(const Flight &F, Session::Outcome O);
  void setAside(const Plan &P);
  void adoptIfDue();
  void adopt(const Flight &F);
  bool exploreGrowth();

  Session &S;
  Screen Filter;
  Stage At;
  Beliefs Known;
  std::optional<Planner> Plans;
  std::map<TestId, Flight> Flights;
  /// The best success on the current text, while a better one may yet come.
  std::optional<Flight> Winner;

  Tier Level = Coarse;
  bool Sweeping = false;
  /// Set while the text is larger than the best: failures left until giving up.
  std::optional<unsigned> Credit;

  double ParseSeconds = 0, TestSecondsAtParse = 0;
  uint32_t SizeAtParse = 0;
};

} // namespace

void AutoSearch::parse() {
  constexpr uint32_t MediumBelow = 4000, FineBelow = 300;
  uint32_t Size = At.tokens().size();
  Level = std::max(Level, Size < FineBelow     ? Fine
                          : Size < MediumBelow ? Medium
                                               : Coarse);
  double Start = now();
  At.refresh(S, passesUpTo(Level));
  Plans.emplace(At, Known, S);
  size_t Bytes = At.program().bytes();
  ParseSeconds = S.cost(now() - Start, 0.003 + double(Bytes) * 5e-7);
  Filter.timed(ParseSeconds / 2, Bytes);
  TestSecondsAtParse = S.secondsInTests();
  SizeAtParse = Size;
}

bool AutoSearch::widen() {
  if (!At.isFresh()) {
    parse();
    return true;
  }
  if (Level >= Fine && exploreGrowth())
    return true;
  if (Level < Last) {
    Level = Tier(Level + 1);
    parse();
    return true;
  }
  return !std::exchange(Sweeping, true);
}

/// Runs until nothing is left that is worth a test at this level.
void AutoSearch::descend() {
  for (;;) {
    adoptIfDue();
    launchMore();
    if (Flights.empty() && !Winner)
      return;
    if (Flights.empty())
      continue;
    std::optional<Session::Outcome> O = S.next();
    if (!O) {
      if (Winner)
        adopt(*std::exchange(Winner, std::nullopt));
      return;
    }
    learn(std::move(Flights.extract(O->Id).mapped()), *O);
  }
}

void AutoSearch::launchMore() {
  // Below these shares a candidate waits: of the program's size, for finer
  // passes or a fresh parse; of a candidate in flight, for that one's verdict.
  constexpr double OfProgram = 0.002, OfRival = 0.01;
  while (Flights.size() < S.slots() && !S.stopped() && Credit != 0U) {
    double Floor = Level == Coarse ? OfProgram * At.tokens().size() : 0;
    if (!At.isFresh())
      Floor = std::max(Floor, OfProgram / 4 * At.tokens().size());
    std::vector<const Plan *> InFlight;
    if (Winner)
      InFlight.push_back(&Winner->What);
    for (const auto &[Id, F] : Flights) {
      InFlight.push_back(&F.What);
      if (F.What.Value > 1)
        Floor = std::max(Floor, OfRival * F.What.Value);
    }
    std::optional<Plan> P = Plans->next(InFlight, Floor, Sweeping && !Credit);
    if (!P)
      return;
    launch(std::move(*P));
  }
}

/// Finds by bisection, with the parser alone, what makes \p P invalid.
void AutoSearch::blameFirstInvalid(const Plan &P) {
  ArrayRef<Member> Members = P.Members;
  std::vector<size_t> Cuts{0};
  for (size_t Place = 1; Place < Members.size(); ++Place)
    if (Plans->canCut(Members, Place))
      Cuts.push_back(Place);
  Cuts.push_back(Members.size());
  auto End =
      std::partition_point(Cuts.begin() + 1, Cuts.end() - 1, [&](size_t Cut) {
        return Filter.ask(At, Plans->unitsOf(Members.take_front(Cut))) !=
               Validity::Invalid;
      });
  Plans->blame(Members.slice(End[-1], End[0] - End[-1]), P.When,
               Basis::Screened);
}

/// Whether \p P is worth a test. If not, the reason has been learned.
bool AutoSearch::admit(Plan &P, Validity &Screened) {
  std::vector<UnitIndex> Units = Plans->unitsOf(P.Members);
  if (P.Overrule) {
    Screened = Filter.check(At, Units);
    return true;
  }
  auto IsFresh = [](const Member &M) { return M.As == Member::Fresh; };
  if (Units.size() > 1 && all_of(P.Members, IsFresh) &&
      S.Options.uses(Mechanism::Skipping))
    if (std::optional<Deletion> D = deletionOf(At, Units))
      if (std::optional<Moment> When = Known.Deletions.evidenceAgainst(*D))
        if (Known.retryChance(At.units()[Units[0]].Kind, *When, 0) <
            Beliefs::SweepChance) {
          S.note(At.trial(Units), Verdict::Uninteresting, Basis::Skipped);
          Plans->suspect(std::move(P.Members), P.When, Basis::Skipped);
          return false;
        }
  Screened = Filter.check(At, Units);
  if (Screened != Validity::Invalid ||
      (Units.size() == 1 && !Filter.isTrusted()))
    return true;
  S.note(At.trial(Units), Verdict::Unresolved, Basis::Screened);
  blameFirstInvalid(P);
  return false;
}

void AutoSearch::launch(Plan P) {
  Flight F;
  F.Candidate = At.trial(Plans->unitsOf(P.Members));
  // Weights come from outside, and edits can interact: only the order decides.
  if (!isSmaller(Tokens(*F.Candidate.Text), At.tokens()))
    return Plans->suspect(std::move(P.Members), P.When, Basis::Cached);
  if (!S.isKnown(*F.Candidate.Text) && !admit(P, F.Screened))
    return;
  F.What = std::move(P);
  TestId Id = S.submit(F.Candidate);
  Flights.emplace(Id, std::move(F));
}

void AutoSearch::learnFailure(const Flight &F, Session::Outcome O) {
  const Plan &P = F.What;
  std::vector<UnitIndex> Units = Plans->unitsOf(P.Members);
  auto IsSound = [&](UnitIndex U) { return At.units()[U].pass().NeedsAST; };
  auto IsNeeded = [](const Member &M) { return M.As == Member::Other; };
  bool Compiled = F.Screened == Validity::Valid ||
                  (F.Screened == Validity::Unknown && all_of(Units, IsSound) &&
                   none_of(P.Members, IsNeeded));
  if (O.Result == Verdict::Uninteresting && Compiled &&
      Units.size() == P.Members.size())
    if (std::optional<Deletion> D = deletionOf(At, Units))
      Known.Deletions.recordFailure(std::move(*D), P.When);
  if (P.Members.front().As == Member::Dead && P.Rest.empty())
    Known.SliceLength = (P.Members.size() + 1) / 2;
  for (const Member &M : P.Members)
    Known.doubt(M);
  Plans->suspect(P.Members, P.When, O.How);
  if (Credit && *Credit && O.How == Basis::Tested)
    --*Credit;
}

/// A success that cannot be adopted as it is joins a later candidate.
void AutoSearch::setAside(const Plan &P) {
  if (S.Options.uses(Mechanism::Merging))
    for (const Member &M : P.Members)
      if (M.As != Member::Dead)
        Known.prove(M);
  Plans->reconsider();
}

void AutoSearch::learn(Flight F, Session::Outcome O) {
  if (O.How == Basis::Cancelled)
    return;
  bool Passed = O.Result == Verdict::Interesting;
  if (F.Screened == Validity::Invalid)
    Filter.audited(Passed);
  if (!Passed)
    return learnFailure(F, O);

  const Plan &P = F.What;
  for (const Member &M : P.Members)
    if (UnitIndex U = At.find(M.Key); U != NoUnit)
      Known.succeeded(M, At.units()[U].Kind);
  if (P.Members.front().As == Member::Dead && P.Rest.empty() &&
      P.Members.size() >= Known.SliceLength)
    Known.SliceLength = SaturatingMultiply(P.Members.size(), size_t(4));
  Plans->suspect(P.Rest, P.When, Basis::Skipped);
  if (P.When.Step != Known.now().Step ||
      (Winner && Winner->What.Gain >= P.Gain))
    return setAside(P);
  if (Winner)
    setAside(Winner->What);
  Winner = std::move(F);
}

void AutoSearch::adoptIfDue() {
  // To adopt makes every candidate in flight need a second test.
  auto IsWorthWaitingFor = [&](const auto &Entry) {
    const Plan &P = Entry.second.What;
    return P.When.Step == Known.now().Step && P.Value > 2 * Winner->What.Gain;
  };
  if (Winner && none_of(Flights, IsWorthWaitingFor))
    adopt(*std::exchange(Winner, std::nullopt));
}

void AutoSearch::adopt(const Flight &F) {
  // A fresh parse may take this share of the time spent in tests.
  constexpr double ParseShare = 0.15;
  constexpr unsigned Patience = 8, ThoroughPatience = 100;
  std::vector<TokenIndex> Places = At.advance(Plans->unitsOf(F.What.Members));
  Known.advance(At.tokens().size(), Places);
  if (!Credit || isSmaller(At.tokens(), Tokens(*S.best()))) {
    S.keep(F.Candidate, At.tokens());
    Credit.reset();
  } else {
    Credit = S.Options.Thorough ? ThoroughPatience : Patience;
  }
  if (S.stopped())
    return;

  double Left = double(At.tokens().size()) / std::max(SizeAtParse, 1U);
  double Earned = ParseShare * (S.secondsInTests() - TestSecondsAtParse);
  if (Left < 0.5 || Credit || Sweeping || ParseSeconds * Left <= Earned)
    parse();
  else
    Plans.emplace(At, Known, S);
  for (const auto &[Id, Other] : Flights)
    if (Plans->unitsOf(Other.What.Members).empty())
      S.cancel(Id);
}

/// Follows one rewrite that adds tokens, and goes back unless that leads below
/// the start. Returns false if there is none left to try.
bool AutoSearch::exploreGrowth() {
  std::optional<Plan> P = Plans->nextGrowth();
  if (!P || !S.Options.uses(Mechanism::Growth))
    return false;
  std::vector<UnitIndex> Units = Plans->unitsOf(P->Members);
  Plans->blame(P->Members, P->When, Basis::Screened);
  Flight F{*P, At.trial(Units)};
  if (Filter.ask(At, Units) == Validity::Invalid || !S.passes(F.Candidate))
    return true;
  Stage Start = At;
  Beliefs KnownAtStart = Known;
  Credit = 1;
  adopt(F);
  descend();
  if (std::exchange(Credit, std::nullopt)) {
    At = std::move(Start);
    KnownAtStart.supersede(Known);
    Known = std::move(KnownAtStart);
    Plans.emplace(At, Known, S);
  }
  return true;
}

void pma::searchAuto(Session &S) { AutoSearch(S).run(); }
