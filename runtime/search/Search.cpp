#include "runtime/search/Search.h"
#include "runtime/search/Stage.h"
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
static void applyMost(Session &S, const Stage &At, const Tokens &Input,
                      ArrayRef<UnitIndex> Units) {
  std::vector<UnitIndex> Kept;
  addMost(S, Units, Kept, [&](ArrayRef<UnitIndex> Chosen) {
    Trial T = At.trial(Chosen);
    Tokens Toks(*T.Text);
    bool Passes =
        Toks.count() <= At.tokens().count() && isSmaller(Toks, Input) &&
        At.screen(S.Parser, Chosen) != Validity::Invalid && S.passes(T);
    if (Passes)
      S.keep(T, Toks);
    return Passes;
  });
}

static std::vector<UnitIndex> allowedUnits(Session &S, Stage &At, Pass Kind) {
  At.refresh(S, PassSet().set(size_t(Kind)));
  std::vector<UnitIndex> Units(At.units().size());
  std::iota(Units.begin(), Units.end(), 0);
  erase_if(Units, [&](UnitIndex U) { return !At.isAllowed(U); });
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
  Stage At(S.best());
  Trial T;
  for (Pass Kind : finishingPasses(S))
    if (std::vector<UnitIndex> Units = allowedUnits(S, At, Kind);
        !Units.empty()) {
      if (At.screen(S.Parser, Units) == Validity::Invalid)
        return false;
      T = At.trial(Units);
      At.advance(Units);
    }
  if (!T.Text)
    return true;
  if (At.tokens().count() > S.bestTokens() || !isSmaller(At.tokens(), Input) ||
      !S.passes(T))
    return false;
  S.keep(T, At.tokens());
  return true;
}

static void finish(Session &S, const Tokens &Input) {
  if (finishAtOnce(S, Input))
    return;
  for (Pass Kind : finishingPasses(S)) {
    Stage At(S.best());
    if (!S.stopped())
      applyMost(S, At, Input, allowedUnits(S, At, Kind));
  }
}

static void removeUnexecuted(Session &S, const Tokens &Input) {
  Stage At(S.best());
  std::vector<UnitIndex> Units = allowedUnits(S, At, Pass::Unexecuted), Valid;
  // One unit has the edits of all the others.
  erase_if(Units, [&](UnitIndex U) { return At.units()[U].Edits.size() > 1; });
  addMost(S, Units, Valid, [&](ArrayRef<UnitIndex> Chosen) {
    return At.screen(S.Parser, Chosen) != Validity::Invalid;
  });
  applyMost(S, At, Input, Valid);
}

void pma::reduce(Session &S) {
  std::shared_ptr<const Program> Input = S.best();
  if (S.Options.CoverageFirst)
    removeUnexecuted(S, Tokens(*Input));
  if (S.Options.Search == Algorithm::Auto)
    searchAuto(S);
  else
    searchLists(S);
  if (!S.stopped())
    finish(S, Tokens(*Input));
}
