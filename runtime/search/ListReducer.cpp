//===- ListReducer.cpp - Runs a list algorithm on a program's units -------===//
//
// For each pass in turn, a list is the heaviest untried units that do not
// overlap, in the order of the text. So the lists descend the program's tree,
// as in hierarchical delta debugging. Rounds repeat while they make progress.
//
//===----------------------------------------------------------------------===//

#include "runtime/search/Confidence.h"
#include "runtime/search/ListSearch.h"
#include "runtime/search/Search.h"
#include "runtime/search/Stage.h"
#include "llvm/ADT/DenseSet.h"

using namespace llvm;
using namespace pma;

namespace {

/// Tests subsets of a list of units, as many at once as there are workers.
class UnitOracle final : public Oracle {
public:
  UnitOracle(Session &S, const Stage &At, std::vector<UnitIndex> List)
      : S(S), At(At), List(std::move(List)) {}

  std::vector<UnitIndex> appliedBy(const Subset &Kept) const {
    std::vector<UnitIndex> Units;
    for (auto [I, U] : enumerate(List))
      if (!Kept[I])
        Units.push_back(U);
    return Units;
  }

  bool stopped() override { return S.stopped(); }

  std::optional<Subset> firstPassing(Questions Next, Failures Failed) override {
    std::deque<Question> Open;
    std::optional<Subset> Passed;
    for (bool More = true; !Passed && !S.stopped();) {
      auto HasPassed = [](const Question &Q) { return Q.Passed == true; };
      if (!Open.empty() && Open.front().Passed) {
        Passed = settle(Open.front(), Failed);
        Open.pop_front();
      } else if (More && Waiting < S.slots() && none_of(Open, HasPassed)) {
        std::optional<Subset> Kept = Next();
        More = Kept.has_value();
        if (Kept)
          Open.push_back(ask(std::move(*Kept)));
      } else if (Open.empty() || !receive(Open)) {
        break;
      }
    }
    for (const Question &Q : Open)
      S.cancel(Q.Id);
    while (Waiting && receive(Open)) {
    }
    return Passed;
  }

private:
  struct Question {
    Subset Kept;
    Trial Candidate;
    TestId Id;
    std::optional<bool> Passed;
  };

  Question ask(Subset Kept) {
    Trial T = At.trial(appliedBy(Kept));
    ++Waiting;
    return {std::move(Kept), T, S.submit(T), std::nullopt};
  }

  bool receive(std::deque<Question> &Open) {
    std::optional<Session::Outcome> O = S.next();
    if (!O)
      return false;
    --Waiting;
    for (Question &Q : Open)
      if (Q.Id == O->Id)
        Q.Passed = O->Result == Verdict::Interesting;
    return true;
  }

  std::optional<Subset> settle(const Question &Q, Failures Failed) {
    if (Q.Passed == true)
      if (Tokens Toks(*Q.Candidate.Text); isSmaller(Toks, Tokens(*S.best()))) {
        S.keep(Q.Candidate, Toks);
        return Q.Kept;
      }
    Failed(Q.Kept);
    return std::nullopt;
  }

  Session &S;
  const Stage &At;
  std::vector<UnitIndex> List;
  unsigned Waiting = 0;
};

class ListReducer {
public:
  explicit ListReducer(Session &S) : S(S), At(S.best()), Draw(S.Options.Seed) {}

  void run() {
    for (Tier Level : {Coarse, Medium, Last})
      for (bool Progress = true; Progress && !S.stopped();) {
        std::shared_ptr<const Program> Before = S.best();
        At.refresh(S, passesUpTo(Level));
        for (const PassInfo &P : allPasses())
          if (P.Level <= Level && S.Options.Passes[size_t(P.Id)])
            runPass(P.Id, Level);
        Progress = Before != S.best();
      }
  }

private:
  void runPass(Pass Kind, Tier Level) {
    DenseSet<UnitKey> Tried;
    while (!S.stopped()) {
      std::vector<UnitIndex> List = nextList(Kind, Tried);
      if (List.empty())
        return;
      std::vector<UnitIndex> Applied = minimize(std::move(List), Level);
      if (Applied.empty() || S.stopped())
        continue;
      At.advance(Applied);
      At.refresh(S, passesUpTo(Level));
    }
  }

  std::vector<UnitIndex> nextList(Pass Kind, DenseSet<UnitKey> &Tried) const {
    const UnitList &Units = At.units();
    std::vector<UnitIndex> Untried, List;
    for (auto [I, U] : enumerate(Units))
      if (U.Kind == Kind && U.Weight >= 0 && At.isAllowed(I) &&
          !Tried.contains(At.keyOf(I)))
        Untried.push_back(I);
    stable_sort(Untried, [&](UnitIndex A, UnitIndex B) {
      return Units[A].Weight > Units[B].Weight;
    });
    BitVector Taken(At.program().text().size());
    for (UnitIndex I : Untried) {
      Span Bytes = Units[I].extent();
      if (Taken.find_first_in(Bytes.Begin, Bytes.End) >= 0)
        continue;
      Taken.set(Bytes.Begin, Bytes.End);
      Tried.insert(At.keyOf(I));
      List.push_back(I);
    }
    stable_sort(List, [&](UnitIndex A, UnitIndex B) {
      return Units[A].extent() < Units[B].extent();
    });
    return List;
  }

  std::vector<UnitIndex> minimize(std::vector<UnitIndex> List, Tier Level) {
    Subset Kept(List.size(), true);
    std::vector<double> Weights;
    for (UnitIndex U : List)
      Weights.push_back(std::max(1, At.units()[U].Weight));
    UnitOracle Plain(S, At, std::move(List));
    PMAOracle Assessed(Plain, M, std::ref(Draw), [&](const Subset &T) {
      Trial Untested{nullptr, {}, T.size() - T.count()};
      S.note(Untested, Verdict::Uninteresting, Basis::Skipped);
    });
    switch (S.Options.Search) {
    case Algorithm::Auto:
    case Algorithm::DDMin:
      Kept = ddmin(Kept, Plain);
      break;
    case Algorithm::PMA:
      Kept = ddmin(Kept, Assessed);
      break;
    case Algorithm::Chisel:
      Kept = chisel(Kept, Plain);
      break;
    case Algorithm::ChiselPMA:
      Kept = chisel(Kept, Assessed);
      break;
    case Algorithm::ProbDD:
      Kept = probdd(Kept, Plain, {});
      break;
    case Algorithm::PMAProbDD:
      Kept = probdd(Level == Coarse ? chisel(Kept, Assessed) : Kept, Plain,
                    Weights);
      break;
    }
    // The last element may be able to go as well.
    std::optional<Subset> None;
    if (Kept.count() == 1)
      None = Subset(Kept.size());
    auto Once = [&] { return std::exchange(None, std::nullopt); };
    return Plain.appliedBy(
        Plain.firstPassing(Once, [](const Subset &) {}).value_or(Kept));
  }

  Session &S;
  Stage At;
  Draws Draw;
  int M = 0;
};

} // namespace

void pma::searchLists(Session &S) { ListReducer(S).run(); }
