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
#include "llvm/ADT/DenseSet.h"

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
  bool dropInvalid(Plan &P);
  void learn(const Flight &F, Session::Outcome O);
  void learnFailure(const Flight &F, Session::Outcome O);
  void dismiss(ArrayRef<Member> Riders);
  void blame(const Plan &P, Basis How);
  void adopt(const Flight &F);
  bool exploreGrowth();

  Session &S;
  Screen Filter;
  Stage At;
  Beliefs Known;
  std::optional<Planner> Plans;
  std::map<TestId, Flight> Flights;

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
  for (launchMore(); !Flights.empty(); launchMore()) {
    std::optional<Session::Outcome> O = S.next();
    if (!O)
      return;
    learn(Flights.extract(O->Id).mapped(), *O);
  }
}

void AutoSearch::launchMore() {
  // Below these shares a candidate waits: of the program's size, for finer
  // passes or a fresh parse; of a candidate in flight, for that one's verdict.
  constexpr double OfProgram = 0.0003, OfRival = 0.01;
  while (Flights.size() < S.slots() && !S.stopped() && Credit != 0U) {
    double Floor =
        Level == Coarse || !At.isFresh() ? OfProgram * At.tokens().size() : 0;
    std::vector<const Plan *> InFlight;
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

void AutoSearch::dismiss(ArrayRef<Member> Riders) {
  DenseSet<UnitKey> Keys;
  for (const Member &M : Riders)
    Keys.insert(M.Key);
  erase_if(Known.Riders, [&](const Member &M) { return Keys.contains(M.Key); });
  Known.DoubtRiders &= !Known.Riders.empty();
}

void AutoSearch::blame(const Plan &P, Basis How) {
  if (P.Merges)
    dismiss(P.Members);
  // With riders aboard, the members have not been tested on their own.
  Plans->suspect(P.Members, P.When, P.Riders.empty() ? How : Basis::Skipped);
}

/// Finds by bisection, with the parser alone, the first unit that makes \p P
/// invalid. Returns true if what comes before it is still worth a test.
bool AutoSearch::dropInvalid(Plan &P) {
  std::vector<Member> All = P.Riders;
  append_range(All, P.Members);
  std::vector<size_t> Cuts{0};
  for (size_t Place = 1; Place < All.size(); ++Place)
    if (Plans->canCut(All, Place))
      Cuts.push_back(Place);
  Cuts.push_back(All.size());
  auto IsValid = [&](size_t Cut) {
    return Filter.ask(At, Plans->unitsOf(ArrayRef(All).take_front(Cut))) !=
           Validity::Invalid;
  };
  auto First = std::upper_bound(Cuts.begin(), Cuts.end() - 1, P.Riders.size());
  if (P.Riders.empty() || IsValid(First[-1]))
    First = std::partition_point(First, Cuts.end() - 1, IsValid);
  else
    First = std::partition_point(Cuts.begin() + 1, First - 1, IsValid);
  ArrayRef<Member> Culprit =
      ArrayRef(All).slice(First[-1], First[0] - First[-1]);
  dismiss(Culprit);
  Plans->blame(
      Culprit, P.When, Basis::Screened,
      std::min(1.0, 3 * Filter.cost(At.program().bytes()) / S.testCost()));
  if (P.Merges || 2 * First[-1] < P.Riders.size() + All.size() ||
      First[-1] <= P.Riders.size())
    return false;
  P.Members.resize(First[-1] - P.Riders.size());
  P.Rest.clear();
  return true;
}

/// Whether \p P, perhaps shortened, is worth a test. If not, the reason has
/// been learned.
bool AutoSearch::admit(Plan &P, Validity &Screened) {
  std::vector<UnitIndex> Own = Plans->unitsOf(P.Members);
  auto IsFresh = [](const Member &M) { return M.As == Member::Fresh; };
  if (Own.size() > 1 && all_of(P.Members, IsFresh) &&
      S.Options.uses(Mechanism::Skipping))
    if (std::optional<Deletion> D = deletionOf(At, Own))
      if (std::optional<Moment> When = Known.Deletions.evidenceAgainst(*D))
        if (Known.retryChance(At.units()[Own[0]].Kind, *When, 0) <
            Beliefs::SweepChance) {
          S.note(At.describe(Own), Verdict::Uninteresting, Basis::Skipped);
          blame(P, Basis::Skipped);
          return false;
        }
  Screened = Filter.check(At, Plans->unitsOf(P));
  if (Screened != Validity::Invalid || P.Overrule ||
      (Own.size() == 1 && !Filter.isTrusted()))
    return true;
  S.note(At.describe(Own), Verdict::Unresolved, Basis::Screened);
  Screened = Validity::Valid;
  return dropInvalid(P);
}

void AutoSearch::launch(Plan P) {
  Flight F;
  size_t Planned = P.Members.size();
  F.Candidate = At.trial(Plans->unitsOf(P), P.Riders.size());
  // Weights come from outside, and edits can interact: only the order decides.
  if (!isSmaller(Tokens(*F.Candidate.Text), At.tokens())) {
    dismiss(P.Riders);
    return blame(P, Basis::Cached);
  }
  if (!S.isKnown(*F.Candidate.Text) && !admit(P, F.Screened))
    return;
  if (P.Members.size() != Planned) {
    F.Candidate = At.trial(Plans->unitsOf(P), P.Riders.size());
    if (!isSmaller(Tokens(*F.Candidate.Text), At.tokens()))
      return blame(P, Basis::Cached);
  }
  F.What = std::move(P);
  TestId Id = S.submit(F.Candidate);
  Flights.emplace(Id, std::move(F));
}

static bool isSlice(const Plan &P) {
  return P.Members.front().As == Member::Dead && !P.Merges;
}

void AutoSearch::learnFailure(const Flight &F, Session::Outcome O) {
  const Plan &P = F.What;
  std::vector<UnitIndex> Units = Plans->unitsOf(P.Members);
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
  Known.DoubtRiders |= !Plans->unitsOf(P.Riders).empty();
  blame(P, O.How);
  if (Credit && *Credit && O.How == Basis::Tested)
    --*Credit;
}

void AutoSearch::learn(const Flight &F, Session::Outcome O) {
  if (O.How == Basis::Cancelled)
    return;
  bool Passed = O.Result == Verdict::Interesting;
  if (F.Screened == Validity::Invalid)
    Filter.audited(Passed);
  if (O.How == Basis::Tested && F.What.Rest.empty())
    Known.Boldness =
        std::clamp(Known.Boldness * (Passed ? 1.15 : 0.8), 1.0, 4.0);
  if (!Passed)
    return learnFailure(F, O);

  const Plan &P = F.What;
  if (!P.Merges)
    for (const Member &M : P.Members)
      if (UnitIndex U = At.find(M.Key); U != NoUnit)
        Known.succeeded(M, At.units()[U].Kind);
  if (isSlice(P)) {
    Known.SliceLength = std::max(Known.SliceLength, 4 * P.Members.size());
    Known.SlicesPass |= P.Rest.empty();
  }
  Plans->suspect(P.Rest, P.When, Basis::Skipped);
  if (P.When.Step == Known.now().Step)
    return adopt(F);
  if (!P.Merges && S.Options.uses(Mechanism::Merging))
    append_range(Known.Riders, P.Members);
}

void AutoSearch::adopt(const Flight &F) {
  // A fresh parse may take this share of the time spent in tests.
  constexpr double ParseShare = 0.15;
  constexpr unsigned Patience = 8, ThoroughPatience = 100;
  std::vector<TokenIndex> Places = At.advance(Plans->unitsOf(F.What));
  dismiss(F.What.Riders);
  dismiss(F.What.Members);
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
  Plans->blame(P->Members, P->When, Basis::Screened, 0);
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
