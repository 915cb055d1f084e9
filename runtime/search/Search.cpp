#include "runtime/search/Search.h"
#include "runtime/search/Stage.h"
#include <numeric>

using namespace llvm;
using namespace pma;

/// Adds to \p Kept as many of \p Units as the test allows.
static void applyMost(Session &S, const Stage &At, const Tokens &Input,
                      ArrayRef<UnitIndex> Units, std::vector<UnitIndex> &Kept) {
  if (Units.empty() || S.stopped())
    return;
  std::vector<UnitIndex> More = Kept;
  append_range(More, Units);
  Trial T = At.trial(More);
  Tokens Toks(*T.Text);
  if (Toks.count() > At.tokens().count() || !isSmaller(Toks, Input))
    return;
  if (At.screen(S.Parser, More) != Validity::Invalid && S.passes(T)) {
    S.keep(T, Toks);
    Kept = std::move(More);
  } else if (Units.size() > 1) {
    applyMost(S, At, Input, Units.take_front(Units.size() / 2), Kept);
    applyMost(S, At, Input, Units.drop_front(Units.size() / 2), Kept);
  }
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
    std::vector<UnitIndex> Kept;
    if (!S.stopped())
      applyMost(S, At, Input, allowedUnits(S, At, Kind), Kept);
  }
}

/// Adds to \p Valid as many of \p Units as the parser allows.
static void keepValid(Session &S, const Stage &At, ArrayRef<UnitIndex> Units,
                      std::vector<UnitIndex> &Valid) {
  if (Units.empty() || S.stopped())
    return;
  append_range(Valid, Units);
  if (At.screen(S.Parser, Valid) != Validity::Invalid)
    return;
  Valid.resize(Valid.size() - Units.size());
  if (Units.size() > 1) {
    keepValid(S, At, Units.take_front(Units.size() / 2), Valid);
    keepValid(S, At, Units.drop_front(Units.size() / 2), Valid);
  }
}

static void removeUnexecuted(Session &S, const Tokens &Input) {
  Stage At(S.best());
  std::vector<UnitIndex> Units = allowedUnits(S, At, Pass::Unexecuted), Valid,
                         Kept;
  // One unit has the edits of all the others.
  erase_if(Units, [&](UnitIndex U) { return At.units()[U].Edits.size() > 1; });
  keepValid(S, At, Units, Valid);
  applyMost(S, At, Input, Valid, Kept);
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
