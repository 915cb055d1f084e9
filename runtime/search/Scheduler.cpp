#include "runtime/search/Scheduler.h"
#include "runtime/search/core/Coverage.h"
#include "runtime/search/core/Tuning.h"
#include "runtime/support/Clock.h"

using namespace llvm;
using namespace pma;

Scheduler::Scheduler(Session &S) : S(S), Tools(S), Texts(Tools) {
#define STRATEGY(Name, When, Switch)                                           \
  if (std::optional<Mechanism> M = (Switch); !M || S.Options.uses(*M))         \
    Strategies.emplace_back(Turn::When, make##Name(Tools));
#include "runtime/search/strategies/Strategies.def"
}

void Scheduler::run() {
  while (S.goesOn()) {
    fill();
    if (Texts.running().empty() && !Texts.leaveDetour())
      return;
    for (TestOutcome &Outcome : gather())
      if (S.goesOn())
        Texts.learn(std::move(Outcome));
  }
}

void Scheduler::fill() {
  while (Texts.running().size() < S.tests().slots() && S.goesOn() &&
         !Texts.isOutOfBudget() && step())
    for (TestId Id : make_first_range(Texts.running()))
      Started.try_emplace(Id, now());
}

/// Does one thing towards giving a worker a test. Returns false if the worker
/// is to stay idle.
bool Scheduler::step() {
  if (wantsCoverage()) {
    measure(Texts.tip()->Here->Text);
    return true;
  }
  std::optional<Choice> Best = bestChoice();
  if (!Best || !mayAssume(*Best)) {
    if (NodeRef Doubted = toConfirm(/*IsIdle=*/!Best)) {
      Texts.startTest(Doubted);
      return true;
    }
    if (!Best && widen())
      return true;
    if (NodeRef Likely = toForecast(Best)) {
      Texts.expand(*Likely);
      return true;
    }
  }
  if (Best)
    take(std::move(*Best));
  return Best.has_value();
}

static bool adds(const Node &N) {
  return any_of(N.How->What.units(), [&](UnitIndex U) {
    return grows(N.How->What.From->Text.units()[U]);
  });
}

/// Waits for a verdict, and then a moment longer for tests that are about to
/// end and may pass, so that the workers go on from the best text. The failures
/// come first in the list, and then the successes from the smallest up.
std::vector<TestOutcome> Scheduler::gather() {
  std::vector<TestOutcome> Ended;
  if (Texts.running().empty())
    return Ended;
  std::optional<TestOutcome> Next = S.tests().next();
  const double Longest = tuning::GatherShare * S.tests().times().lastPass(),
               Start = now();
  auto IsDue = [&](const auto &Entry) {
    return Entry.second + S.tests().times().lastPass() < Start + Longest;
  };
  double NonePasses = 1;
  for (TestId Id : make_first_range(make_filter_range(Started, IsDue)))
    if (Next && Id != Next->Id)
      NonePasses *= 1 - Texts.running().at(Id)->chanceOfPath();
  while (Next) {
    Started.erase(Next->Id);
    Ended.push_back(std::move(*Next));
    Next = any_of(Started, IsDue) && !S.Options.Deterministic
               ? S.tests().next(Start + (1 - NonePasses) * Longest)
               : std::nullopt;
  }
  auto Order = [&](const TestOutcome &O) {
    return O.Result == Verdict::Interesting
               ? Texts.running().at(O.Id)->How->Candidate.Text->bytes()
               : 0;
  };
  stable_sort(
      Ended, [&](const auto &A, const auto &B) { return Order(A) < Order(B); });
  return Ended;
}

Position Scheduler::positionOf(const Node &N) const {
  const ParsedText &Text = N.Here->Text;
  Position P{N.Here, BitVector(Text.units().size()),
             BitVector(Text.tokens().size()),
             &N == Texts.root().get() && !Texts.isOnDetour()};
  for (const NodeRef &Other : make_second_range(Texts.running())) {
    if (Other->HasFailed || N.descendsFrom(*Other))
      continue;
    // No two moves share a unit, since it could spoil them both.
    const bool IsLikely = Other->chanceOfPath() >= 0.5;
    for (const Member &Each : Other->How->What.Members)
      if (UnitIndex U = Text.find(Each.Key); U != NoUnit) {
        P.Running.set(U);
        if (Span Edited = Text.tokens().within(Text.units()[U].extent());
            Edited && IsLikely)
          P.Leaving.set(Edited.Begin, Edited.End);
      }
  }
  return P;
}

/// The chance that \p N is no longer the text to go on from, once the running
/// tests have ended.
double Scheduler::chanceThatAChildPasses(const Node &N) const {
  double NonePasses = 1;
  for (const NodeRef &Other : make_second_range(Texts.running()))
    if (!Other->HasFailed && !N.descendsFrom(*Other) &&
        (Other->Parent.get() == &N ||
         (&N == Texts.tip().get() && !Other->descendsFrom(N))))
      NonePasses *= 1 - Other->Chance;
  return 1 - NonePasses;
}

bool Scheduler::isDue(Turn When, const Node &N) const {
  const ParsedText &Text = N.Here->Text;
  if (When <= Turn::Always)
    return true;
  // The later turns are of no use unless the text stays as it is.
  if (Texts.isOnDetour() || !Text.isFresh() ||
      (!Texts.running().empty() &&
       N.chanceOfPath() * (1 - chanceThatAChildPasses(N)) <
           Tools.workerShare()))
    return false;
  if (When == Turn::WhenStuck)
    return Text.Level >= Fine;
  return Tools.Supply.isComplete(Text) &&
         (When == Turn::AtTheEnd || !Texts.running().empty());
}

std::optional<Scheduler::Choice> Scheduler::bestChoiceAt(const NodeRef &N) {
  Tools.update(*N->Here);
  const Position P = positionOf(*N);
  // A move that gains next to nothing beside a running one is soon outdated.
  double Least = Tools.Supply.leastValue(N->Here->Text);
  for (const NodeRef &Other : make_second_range(Texts.running()))
    if (Other->Parent == N && !Other->HasFailed)
      Least = std::max(Least, Other->How->Value * tuning::RivalShare *
                                  Tools.workerShare());
  std::optional<Choice> Best;
  std::optional<Turn> TurnOfBest;
  const double Counts = N->chanceOfPath() *
                        (1 - tuning::LostByRebase * chanceThatAChildPasses(*N));
  for (auto &[When, Source] : Strategies) {
    if ((TurnOfBest && When != *TurnOfBest) || !isDue(When, *N))
      continue;
    std::optional<Offer> Next = Source->offer(P);
    if (!Next)
      continue;
    Choice C{N, Source.get(), When, std::move(*Next), 0};
    const double Value = C.What.Value / costOf(C);
    if (When == Turn::Always && Value <= Least)
      continue;
    C.Worth = Counts *
              (When <= Turn::Always ? Value : tuning::Unlikeliest / int(When));
    if (!Best || C.Worth > Best->Worth) {
      Best = std::move(C);
      TurnOfBest = When;
    }
  }
  return Best;
}

/// Moves start from the tip, and from the running tests below it that have been
/// given their units.
std::optional<Scheduler::Choice> Scheduler::bestChoice() {
  std::optional<Choice> Best = bestChoiceAt(Texts.tip());
  for (const NodeRef &N : make_second_range(Texts.running()))
    if (N->Here && !N->HasFailed && N != Texts.tip() &&
        N->descendsFrom(*Texts.tip()) &&
        N->chanceOfPath() >= tuning::LeastTrunkChance)
      if (std::optional<Choice> Other = bestChoiceAt(N);
          Other && (!Best || Other->Worth > Best->Worth))
        Best = std::move(Other);
  return Best;
}

bool Scheduler::mayAssume(const Choice &C) const {
  const double Chance = C.What.What.chanceIfValid();
  // --max-improvement bounds one step, so there may be no chain of them.
  return C.What.MayBeAssumed && C.At == Texts.tip() &&
         S.Options.uses(Mechanism::Assuming) &&
         S.Options.MaxImprovement == SIZE_MAX &&
         Chance * C.At->chanceOfPath() >= Tools.leastTrunkChance();
}

/// In tests. A move that is assumed costs a parse or two, and the tests that
/// are lost if it fails.
double Scheduler::costOf(const Choice &C) const {
  if (!mayAssume(C))
    return 1;
  const double Parse =
      Tools.Screening.costInTests(C.At->Here->Text.program().bytes());
  return std::min(1.0, 2 * Parse + tuning::TestsLostInDoubt *
                                       (1 - C.What.What.chanceIfValid()));
}

void Scheduler::take(Choice C) {
  if (!C.By->prepare(C.What))
    return;
  constexpr StringRef TierNames[] = {"coarse", "medium", "fine", "fine"};
  S.Stage =
      C.When >= Turn::AtTheEnd ? "sweep" : TierNames[C.At->Here->Text.Level];
  const Move &M = C.What.What;
  const bool IsAssumed =
      mayAssume(C) && !S.tests().isKnown(*C.What.Candidate.Text) &&
      (M.Screened == Validity::Valid || !M.From->Text.hasAST());
  const NodeRef N = Texts.add(C.At, std::move(C.What), *C.By);
  if (IsAssumed)
    Texts.assume(N);
  else
    Texts.startTest(N);
}

static double chanceOfAll(ArrayRef<NodeRef> Nodes) {
  double All = 1;
  for (const NodeRef &N : Nodes)
    All *= N->Chance;
  return All;
}

/// Whether a \p Stretch of the trunk, listed upwards, removes much or is in
/// doubt.
bool Scheduler::isMuchAtStake(ArrayRef<NodeRef> Stretch) const {
  const Node &Top = *Stretch.back();
  if (Stretch.front() == Texts.tip() &&
      Texts.tip()->Here->When.Size <=
          (1 - tuning::UnconfirmedShare) * Top.Parent->Here->When.Size)
    return true;
  const size_t Tests =
      1 + count_if(make_second_range(Texts.running()),
                   [&](const NodeRef &N) { return N->descendsFrom(Top); });
  const double Chance = chanceOfAll(Stretch);
  return (1 - Chance) * double(Tests) * tuning::TestsLostInDoubt >= Chance;
}

/// The node of the trunk that is to be tested, if any. A test that passes below
/// the trunk proves it for free, so it gets a test of its own only if the
/// worker \p IsIdle otherwise, or if much is at stake. With many workers that
/// holds for each stretch between two tests too, so one round finds a bad move.
NodeRef Scheduler::toConfirm(bool IsIdle) const {
  std::vector<NodeRef> Stretch;
  for (NodeRef N = Texts.tip(); N; N = N->Parent)
    if (N->Parent && !N->Test)
      Stretch.push_back(N);
    else if (!Stretch.empty() && (IsIdle || isMuchAtStake(Stretch)))
      break;
    else
      Stretch.clear();
  // This bisects the stretch: the test is to have an even chance, or better.
  ArrayRef<NodeRef> Upper = Stretch;
  while (Upper.size() > 1 && chanceOfAll(Upper) < 0.5)
    Upper = Upper.drop_front();
  return Upper.empty() ? nullptr : Upper.front();
}

/// A running test whose text is worth a parse now, since a move from there is
/// likely to be worth more than \p Otherwise. That same move can be made there,
/// or else one with half the value of the running one.
NodeRef Scheduler::toForecast(const std::optional<Choice> &Otherwise) const {
  NodeRef Best;
  double WorthToBeat = Otherwise ? Otherwise->Worth : 0;
  if (!S.Options.uses(Mechanism::Forecast) ||
      S.Options.MaxImprovement != SIZE_MAX || Texts.isOnDetour())
    return Best;
  for (const NodeRef &N : make_second_range(Texts.running())) {
    if (N->Here || N->HasFailed || !N->descendsFrom(*Texts.tip()))
      continue;
    const double Chance = N->chanceOfPath(),
                 Worth =
                     Chance * std::max(N->How->Value / 2,
                                       Otherwise ? Otherwise->What.Value : 0),
                 Cost = Tools.Screening.costInTests(
                     N->How->Candidate.Text->bytes());
    if (Chance >=
            std::max(tuning::LeastTrunkChance, Cost * S.tests().idleSlots()) &&
        Worth > WorthToBeat && !adds(*N)) {
      WorthToBeat = Worth;
      Best = N;
    }
  }
  return Best;
}

/// Gives the tip more units.
bool Scheduler::widen() {
  Node &Tip = *Texts.tip();
  // A slow parse would hold up the verdicts that may make it needless.
  if ((Tip.Here->Text.IsParsePutOff && !Texts.running().empty()) ||
      (Texts.isOnDetour() && Tip.Here->Text.isFresh()))
    return false;
  std::optional<ParsedText> Wider = Tools.Supply.widened(Tip.Here->Text);
  if (!Wider)
    return false;
  // A build of our own is cheap, and the values that it has seen go stale.
  if (S.RunWithProbes && mayMeasure(S, *Wider))
    measure(std::move(*Wider));
  else
    Texts.replaceUnits(Tip, std::move(*Wider));
  return true;
}

/// Probes pay once the dead code is gone, and whenever the text has halved.
bool Scheduler::wantsCoverage() const {
  const Prospects &At = *Texts.tip()->Here;
  return Texts.tip() == Texts.root() && !Texts.isOnDetour() &&
         mayMeasure(S, At.Text) &&
         hasHalved(At.Text.MeasuredAt, At.When.Size) &&
         (At.When.Text > 1 || At.Code.isMostlyAlive());
}

void Scheduler::measure(ParsedText Text) {
  if (!Text.isFresh())
    Tools.Supply.parse(Text);
  Tools.Learned.Unexecuted.clear();
  for (UnitIndex U :
       measureCoverage(S, Text, Tools.Learned.Kept.Diagnosed.Path))
    Tools.Learned.Unexecuted.insert(Text.keyOf(U));
  Texts.replaceUnits(*Texts.tip(), std::move(Text));
}
