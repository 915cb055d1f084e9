#include "runtime/search/Tree.h"
#include "runtime/search/core/Tuning.h"

using namespace llvm;
using namespace pma;

double Node::chanceOfPath() const {
  double All = 1;
  for (const Node *N = this; N->Parent; N = N->Parent.get())
    All *= N->Chance;
  return All;
}

bool Node::descendsFrom(const Node &Ancestor) const {
  const Node *N = this;
  while (N && N != &Ancestor)
    N = N->Parent.get();
  return N;
}

Tree::Tree(Toolkit &Tools)
    : Tools(Tools), Root(std::make_shared<Node>()), Tip(Root) {
  ParsedText Text(Tools.S.best());
  Tools.Supply.parse(Text);
  const Moment When = Tools.Learned.newMoment(Text.tokens().size());
  Root->Here = std::make_shared<Prospects>(std::move(Text), When, Tools.Learned,
                                           Tools.S);
  followSymptom();
}

NodeRef Tree::add(const NodeRef &Parent, Offer How, Strategy &By) const {
  const double Chance = How.What.Members.empty()
                            ? 0
                            : How.What.chanceIfValid() * How.What.validity();
  return std::make_shared<Node>(Node{.Parent = Parent,
                                     .How = std::move(How),
                                     .By = &By,
                                     .Chance = Chance,
                                     .RootSize = Root->Here->When.Size});
}

void Tree::expand(Node &N) {
  if (N.Here)
    return;
  Offer &How = *N.How;
  if (How.Parsed)
    Tools.Supply.parse(*How.Parsed);
  ParsedText Text =
      How.Parsed ? std::move(*How.Parsed)
                 : Tools.Supply.after(How.What.From->Text, How.What.units());
  assert(Text.program() == *How.Candidate.Text && "a node is what was tested");
  const Moment When = Tools.Learned.newMoment(Text.tokens().size());
  N.Here = std::make_shared<Prospects>(std::move(Text), When, Tools.Learned,
                                       Tools.S);
}

void Tree::replaceUnits(Node &N, ParsedText Text) {
  // Running moves keep the old units, to which their members refer.
  N.Here = std::make_shared<Prospects>(std::move(Text), N.Here->When,
                                       Tools.Learned, Tools.S);
}

void Tree::assume(const NodeRef &N) {
  assert(N->Parent == Tip && "the assumed nodes form one path");
  expand(*N);
  Tip = N;
}

void Tree::startTest(const NodeRef &N) {
  Tester &Tests = Tools.S.tests();
  N->Test = N->How->IsRepeated ? Tests.submitAgain(N->How->Candidate)
                               : Tests.submit(N->How->Candidate);
  Running[*N->Test] = N;
}

void Tree::learn(TestOutcome Outcome) {
  const NodeRef N = Running.extract(Outcome.Id).mapped();
  N->Test.reset();
  // A node without a parent has been proved by one of its descendants.
  if (Outcome.How == Basis::Cancelled || !N->Parent ||
      N->How->What.Members.empty())
    return;
  if (Outcome.Result == Verdict::Interesting)
    passed(N);
  else if (!N->HasFailed)
    failed(N, std::move(Outcome));
}

void Tree::failed(const NodeRef &N, TestOutcome Outcome) {
  Outcome.Diagnostics =
      newErrors(std::move(Outcome.Diagnostics), Tools.S.tests().symptom());
  const double All = N->chanceOfPath();
  for (Node *Above = N->Parent.get(); Above->Parent;
       Above = Above->Parent.get())
    Above->Chance = afterFailure(Above->Chance, All);
  if (Detour && Detour->FailuresLeft && Outcome.How == Basis::Tested)
    --Detour->FailuresLeft;
  N->By->failed(*N->How, Outcome, N->Parent->chanceOfPath());
  for (const NodeRef &Other : make_second_range(Running))
    if (Other->descendsFrom(*N))
      refute(*Other);
  if (Tip->descendsFrom(*N))
    for (; Tip != N->Parent; Tip = Tip->Parent)
      refute(*Tip);
  refute(*N);
}

/// \p N has failed, or one of its ancestors has.
void Tree::refute(Node &N) {
  if (std::exchange(N.HasFailed, true))
    return;
  if (N.Here)
    Tools.Learned.forget(N.Here->When);
  if (N.Test)
    Tools.S.tests().cancel(*N.Test);
}

/// Whether to go on from \p N, which has passed. If the root has changed while
/// its test ran, one of the two must give way, and have its moves made again.
bool Tree::replacesRoot(const Node &N) const {
  if (N.descendsFrom(*Root))
    return true;
  const int64_t Size = Tokens(*N.How->Candidate.Text).size(),
                Now = Root->Here->When.Size;
  return Size < Now && N.RootSize - Size >= 2 * (N.RootSize - Now);
}

void Tree::passed(const NodeRef &N) {
  for (Node *Proved = N.get(); Proved->Parent; Proved = Proved->Parent.get()) {
    Proved->Chance = 1;
    if (!std::exchange(Proved->IsCredited, true))
      Proved->By->passed(*Proved->How);
  }
  if (replacesRoot(*N))
    makeRoot(N);
}

void Tree::makeRoot(const NodeRef &N) {
  keepOrGoOnDetour(N);
  if (!N->Here)
    return;
  if (!Tip->descendsFrom(*N))
    Tip = N;
  Root = N;
  cancelMootTests();
  Root->Parent.reset();
  Root->How.reset();
  if (!Detour) {
    Tools.Learned.moveOn(Root->Here->Text);
    followSymptom();
  }
}

/// Saves and expands \p N if it is the smallest text so far. Otherwise it gets
/// a budget of failures, within which a smaller one must be found.
void Tree::keepOrGoOnDetour(const NodeRef &N) {
  const Tokens Toks(*N->How->Candidate.Text);
  if (Toks.count() < Tools.S.bestTokens() ||
      isSmaller(Toks, Tokens(*Tools.S.best()))) {
    Detour.reset();
    // The user gets the text before the time of a parse is spent on it.
    Tools.S.keep(N->How->Candidate, Toks);
    if (Tools.S.goesOn())
      expand(*N);
    return;
  }
  expand(*N);
  if (!Detour) {
    Detour = {Root, Tools.Learned.Kept, N->How->What.Members};
    // Such a rewrite reaches the bug in another way, so it may need none of the
    // code that was needed before.
    if (infoOf(Detour->Growth.front().Kind).has(Frees))
      Tools.Learned.Kept = {.PinsSince = N->Here->When.Text};
  }
  Detour->Texts.push_back(N->Here->When);
  Detour->FailuresLeft = Tools.S.Options.Thorough
                             ? tuning::ThoroughDetourFailures
                             : tuning::DetourFailures;
}

/// A test beside the new root is still of use only if its units are still
/// there, and may well pass.
void Tree::cancelMootTests() {
  for (const auto &[Id, Other] : Running) {
    if (Other->descendsFrom(*Root))
      continue;
    auto IsLeft = [&](const Member &M) {
      return Root->Here->Text.find(M.Key) != NoUnit;
    };
    if (Other->chanceOfPath() < tuning::LeastStaleChance ||
        none_of(Other->How->What.Members, IsLeft))
      Tools.S.tests().cancel(Id);
  }
}

/// Reads the path to the bug from what the test has said about the root.
void Tree::followSymptom() {
  if (ArrayRef<Diagnostic> Said = Tools.S.tests().symptom();
      !Said.empty() && Tools.S.Options.uses(Mechanism::Path))
    Tools.Learned.Kept.Diagnosed = Trail::read(Said, Root->Here->Text);
  Tools.Learned.overturn();
}

bool Tree::leaveDetour() {
  if (!Detour)
    return false;
  assert(Running.empty() && "each test of a detour is waited for");
  for (; Tip != Root; Tip = Tip->Parent)
    refute(*Tip);
  const WayBack Back = *std::exchange(Detour, std::nullopt);
  for (Moment Text : Back.Texts)
    Tools.Learned.forget(Text);
  Root = Tip = Back.Best;
  Tools.Learned.Kept = Back.Kept;
  Tools.Learned.failed(Back.Growth, Root->Here->When);
  return true;
}
