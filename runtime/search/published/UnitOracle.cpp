#include "runtime/search/published/UnitOracle.h"

using namespace llvm;
using namespace pma;

std::vector<UnitIndex> UnitOracle::appliedBy(const Subset &Kept) const {
  std::vector<UnitIndex> Units;
  for (auto [I, U] : enumerate(List))
    if (!Kept[I])
      Units.push_back(U);
  return Units;
}

std::optional<Subset> UnitOracle::firstPassing(Questions Next,
                                               Failures Failed) {
  std::deque<Question> Open;
  std::optional<Subset> Passed;
  for (bool More = true; !Passed && S.goesOn();) {
    auto HasPassed = [](const Question &Q) { return Q.Passed == true; };
    if (!Open.empty() && Open.front().Passed) {
      Passed = settle(Open.front(), Failed);
      Open.pop_front();
    } else if (More && Waiting < S.tests().slots() &&
               none_of(Open, HasPassed)) {
      std::optional<Subset> Kept = Next();
      More = Kept.has_value();
      if (Kept)
        Open.push_back(ask(std::move(*Kept)));
    } else if (Open.empty() || !receive(Open)) {
      break;
    }
  }
  for (const Question &Q : Open)
    S.tests().cancel(Q.Id);
  while (Waiting && receive(Open)) {
  }
  return Passed;
}

UnitOracle::Question UnitOracle::ask(Subset Kept) {
  Trial T = Current.trial(appliedBy(Kept));
  ++Waiting;
  return {std::move(Kept), T, S.tests().submit(T), std::nullopt};
}

bool UnitOracle::receive(std::deque<Question> &Open) {
  std::optional<TestOutcome> O = S.tests().next();
  if (!O)
    return false;
  --Waiting;
  for (Question &Q : Open)
    if (Q.Id == O->Id)
      Q.Passed = O->Result == Verdict::Interesting;
  return true;
}

std::optional<Subset> UnitOracle::settle(const Question &Q, Failures Failed) {
  if (Q.Passed == true)
    if (Tokens Toks(*Q.Candidate.Text); isSmaller(Toks, Tokens(*S.best()))) {
      S.keep(Q.Candidate, Toks);
      return Q.Kept;
    }
  Failed(Q.Kept);
  return std::nullopt;
}
