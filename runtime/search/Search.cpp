#include "runtime/search/Search.h"
#include "runtime/search/core/Stage.h"
#include <numeric>

using namespace llvm;
using namespace pma;

/// Adds to \p Kept as many of \p Units as \p Allows, by bisection.
static void addMost(Session &S, ArrayRef<UnitIndex> Units,
                    std::vector<UnitIndex> &Kept,
                    function_ref<bool(ArrayRef<UnitIndex>)> Allows) {
  if (Units.empty() || S.stopped())
    return;
  append_range(Kept, Units);
  if (Allows(Kept))
    return;
  Kept.resize(Kept.size() - Units.size());
  if (Units.size() > 1) {
    addMost(S, Units.take_front(Units.size() / 2), Kept, Allows);
    addMost(S, Units.drop_front(Units.size() / 2), Kept, Allows);
  }
}

/// Applies as many of \p Units as the test allows.
static void applyMost(Session &S, const Stage &Current, const Tokens &Input,
                      ArrayRef<UnitIndex> Units) {
  std::vector<UnitIndex> Kept;
  addMost(S, Units, Kept, [&](ArrayRef<UnitIndex> Chosen) {
    Trial T = Current.trial(Chosen);
    Tokens Toks(*T.Text);
    bool Passes =
        Toks.count() <= Current.tokens().count() && isSmaller(Toks, Input) &&
        Current.screen(S.Parser, Chosen) != Validity::Invalid && S.passes(T);
    if (Passes)
      S.keep(T, Toks);
    return Passes;
  });
}

static std::vector<UnitIndex> allowedUnits(Session &S, Stage &Current,
                                           Pass Kind) {
  Current.refresh(S, PassSet().set(size_t(Kind)));
  std::vector<UnitIndex> Units(Current.units().size());
  std::iota(Units.begin(), Units.end(), 0);
  erase_if(Units, [&](UnitIndex U) { return !Current.isAllowed(U); });
  return Units;
}

static std::vector<Pass> finishingPasses(const Session &S) {
  std::vector<Pass> Kinds;
  for (const PassInfo &P : allPasses())
    if (P.Level == Finish && S.Options.Passes[size_t(P.Id)])
      Kinds.push_back(P.Id);
  return Kinds;
}

/// Usually one test is enough for all the passes.
static bool finishAtOnce(Session &S, const Tokens &Input) {
  Stage Current(S.best());
  Trial T;
  for (Pass Kind : finishingPasses(S))
    if (std::vector<UnitIndex> Units = allowedUnits(S, Current, Kind);
        !Units.empty()) {
      if (Current.screen(S.Parser, Units) == Validity::Invalid)
        return false;
      T = Current.trial(Units);
      Current.advance(Units);
    }
  if (!T.Text)
    return true;
  if (Current.tokens().count() > S.bestTokens() ||
      !isSmaller(Current.tokens(), Input) || !S.passes(T))
    return false;
  S.keep(T, Current.tokens());
  return true;
}

static void finish(Session &S, const Tokens &Input) {
  if (finishAtOnce(S, Input))
    return;
  for (Pass Kind : finishingPasses(S)) {
    Stage Current(S.best());
    if (!S.stopped())
      applyMost(S, Current, Input, allowedUnits(S, Current, Kind));
  }
}

static void removeUnexecuted(Session &S, const Tokens &Input) {
  Stage Current(S.best());
  std::vector<UnitIndex> Units = allowedUnits(S, Current, Pass::Unexecuted),
                         Valid;
  // One unit has the edits of all the others.
  erase_if(Units, [&](UnitIndex U) {
    return Current.units()[U].shape() != Shape::Single;
  });
  addMost(S, Units, Valid, [&](ArrayRef<UnitIndex> Chosen) {
    return Current.screen(S.Parser, Chosen) != Validity::Invalid;
  });
  applyMost(S, Current, Input, Valid);
}

void pma::reduce(Session &S) {
  if (S.Options.CoverageFirst)
    removeUnexecuted(S, Tokens(S.original()));
  if (S.Options.Search == Algorithm::Auto)
    searchAuto(S);
  else
    searchLists(S);
  if (!S.stopped())
    finish(S, Tokens(S.original()));
}
