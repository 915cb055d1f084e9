//===- ListReducer.cpp - Runs a list algorithm on a program's units -------===//
//
// For each pass in turn, a list is the heaviest untried units that do not
// overlap, in the order of the text. So the lists descend the program's tree,
// as in hierarchical delta debugging. Rounds repeat while they make progress.
//
//===----------------------------------------------------------------------===//

#include "runtime/search/published/ListReducer.h"
#include "runtime/search/core/Draws.h"
#include "runtime/search/core/Graph.h"
#include "runtime/search/published/UnitOracle.h"
#include "llvm/ADT/DenseSet.h"

using namespace llvm;
using namespace pma;

namespace {

/// Passes over some questions. They are no evidence for PMA, nor for a model.
class Sieve final : public Oracle {
public:
  Sieve(Oracle &Inner, std::function<bool(const Subset &)> Refuses)
      : Inner(Inner), Refuses(std::move(Refuses)) {}

  std::optional<Subset> firstPassing(Questions Next, Failures Failed) override {
    auto NextAllowed = [&] {
      std::optional<Subset> T = Next();
      while (T && Refuses(*T))
        T = Next();
      return T;
    };
    return Inner.firstPassing(NextAllowed, Failed);
  }
  bool stopped() override { return Inner.stopped(); }

private:
  Oracle &Inner;
  std::function<bool(const Subset &)> Refuses;
};

class ListReducer {
public:
  explicit ListReducer(Session &S)
      : S(S), Current(S.best()), Draw(S.Options.Seed) {}

  void run() {
    for (Tier Level : {Coarse, Medium, Last})
      for (bool Progress = !S.Options.AsChisel || Level == Medium;
           Progress && S.goesOn();) {
        std::shared_ptr<const Program> Before = S.best();
        Current.refresh(S, passesUpTo(Level));
        if (imitates(Mechanism::Cascade))
          removeDeadLocals(Level);
        for (const PassInfo &P : allPasses())
          if (P.Level <= Level && S.Options.Passes[size_t(P.Id)] &&
              !(S.Options.AsChisel && P.Id == Pass::Locals))
            runPass(P.Id, Level);
        Progress = Before != S.best();
      }
  }

private:
  bool imitates(Mechanism Part) const {
    return S.Options.AsChisel && S.Options.uses(Part);
  }

  /// Only ddmin never deletes a lone element, and CHISEL asks nothing twice.
  bool retriesLast() const {
    return !S.Options.AsChisel || S.Options.Search == Algorithm::DDMin ||
           S.Options.Search == Algorithm::PMA;
  }

  void advance(ArrayRef<UnitIndex> Applied, Tier Level) {
    Current = Current.after(Applied);
    Current.refresh(S, passesUpTo(Level));
  }

  /// CHISEL's dead-code removal: all unused locals, in one test.
  void removeDeadLocals(Tier Level) {
    Graph Links(Current.units());
    std::vector<UnitIndex> Dead;
    for (auto [I, U] : enumerate(Current.units()))
      if (U.Kind == Pass::Locals && !Links.isNeeded(I) && Current.isAllowed(I))
        Dead.push_back(I);
    if (Trial T = Current.trial(Dead); !Dead.empty() && S.tests().passes(T)) {
      S.keep(T, Tokens(*T.Text));
      advance(Dead, Level);
    }
  }

  void runPass(Pass Kind, Tier Level) {
    DenseSet<UnitKey> Tried;
    while (S.goesOn()) {
      std::vector<UnitIndex> List = nextList(Kind, Tried);
      if (List.empty())
        return;
      std::vector<UnitIndex> Applied = minimize(std::move(List), Level);
      if (!Applied.empty() && S.goesOn())
        advance(Applied, Level);
    }
  }

  std::vector<UnitIndex> nextList(Pass Kind, DenseSet<UnitKey> &Tried) const {
    const UnitList &Units = Current.units();
    std::vector<UnitIndex> Untried, List;
    for (auto [I, U] : enumerate(Units))
      if (U.Kind == Kind && U.Weight >= 0 && Current.isAllowed(I) &&
          !Tried.contains(Current.keyOf(I)))
        Untried.push_back(I);
    stable_sort(Untried, [&](UnitIndex A, UnitIndex B) {
      return Units[A].Weight > Units[B].Weight;
    });
    BitVector Taken(Current.program().text().size());
    for (UnitIndex I : Untried) {
      Span Bytes = Units[I].extent();
      if (Taken.find_first_in(Bytes.Begin, Bytes.End) >= 0 ||
          (S.Options.AsChisel && Units[I].Parent != Units[Untried[0]].Parent))
        continue;
      Taken.set(Bytes.Begin, Bytes.End);
      Tried.insert(Current.keyOf(I));
      List.push_back(I);
    }
    stable_sort(List, [&](UnitIndex A, UnitIndex B) {
      return Units[A].extent() < Units[B].extent();
    });
    return List;
  }

  /// CHISEL's dependency checks.
  bool breaksUses(ArrayRef<UnitIndex> Units, const Graph &Links) {
    if (Units.empty())
      return false;
    bool Breaks =
        Current.units()[Units[0]].Kind == Pass::Declarations
            ? imitates(Mechanism::Slicing) &&
                  any_of(Units, [&](UnitIndex U) { return Links.isNeeded(U); })
            : imitates(Mechanism::Screen) &&
                  Current.screen(S.Parser, Units) == Validity::Invalid;
    if (Breaks)
      S.tests().note(Current.describe(Units), Verdict::Unresolved,
                     Basis::Screened);
    return Breaks;
  }

  Subset search(const Subset &All, Oracle &Plain, Oracle &Assessed,
                ArrayRef<double> Weights, Tier Level) const {
    switch (S.Options.Search) {
    case Algorithm::PMA:
      return ddmin(All, Assessed);
    case Algorithm::Chisel:
      return chisel(All, Plain);
    case Algorithm::ChiselPMA:
      return chisel(All, Assessed);
    case Algorithm::ProbDD:
      return probdd(All, Plain, {});
    case Algorithm::PMAProbDD:
      return probdd(
          Level == Coarse || S.Options.AsChisel ? chisel(All, Assessed) : All,
          Plain, Weights);
    default:
      return ddmin(All, Plain);
    }
  }

  std::vector<UnitIndex> minimize(std::vector<UnitIndex> List, Tier Level) {
    const Subset All(List.size(), true);
    std::vector<double> Weights;
    for (UnitIndex U : List)
      Weights.push_back(std::max(1, Current.units()[U].Weight));
    UnitOracle Test(S, Current, std::move(List));
    std::vector<Subset> Skipped;
    PMAOracle Skipping(Test, M, std::ref(Draw), [&](const Subset &T) {
      S.tests().note(Current.describe(Test.appliedBy(T)),
                     Verdict::Uninteresting, Basis::Skipped);
      if (S.Options.AuditSkips)
        Skipped.push_back(T);
    });
    Graph Links =
        imitates(Mechanism::Slicing) ? Graph(Current.units()) : Graph();
    auto Refuses = [&](const Subset &T) {
      return S.Options.AsChisel && breaksUses(Test.appliedBy(T), Links);
    };
    Sieve Plain(Test, Refuses), Assessed(Skipping, Refuses);
    Subset Kept = search(All, Plain, Assessed, Weights, Level);

    // The last element may be able to go as well.
    std::optional<Subset> None;
    if (Kept.count() == 1 && retriesLast())
      None = Subset(Kept.size());
    auto Once = [&] { return std::exchange(None, std::nullopt); };
    Kept = Plain.firstPassing(Once, [](const Subset &) {}).value_or(Kept);

    S.Stats.FailedUnforeseen += Skipping.Unforeseen;
    S.Stats.FailedByChance += Skipping.ByChance;
    for (const Subset &T : Skipped)
      S.Stats.SkippedInVain +=
          S.goesOn() && S.tests().passes(Current.trial(Test.appliedBy(T)));
    return Test.appliedBy(Kept);
  }

  Session &S;
  ParsedText Current;
  Draws Draw;
  int M = 0;
};

} // namespace

void pma::searchLists(Session &S) { ListReducer(S).run(); }
