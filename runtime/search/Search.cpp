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

static void finish(Session &S, const Tokens &Input) {
  for (const PassInfo &P : allPasses()) {
    if (P.Level != Finish || !S.Options.Passes[size_t(P.Id)] || S.stopped())
      continue;
    Stage At(S.best());
    At.refresh(S, PassSet().set(size_t(P.Id)));
    std::vector<UnitIndex> Units(At.units().size()), Kept;
    std::iota(Units.begin(), Units.end(), 0);
    erase_if(Units, [&](UnitIndex U) { return !At.isAllowed(U); });
    applyMost(S, At, Input, Units, Kept);
  }
}

static void removeUnexecuted(Session &S, const Tokens &Input) {
  Stage At(S.best());
  At.refresh(S, PassSet().set(size_t(Pass::Unexecuted)));
  std::vector<UnitIndex> Units, Kept;
  // One unit has the edits of all the others.
  for (auto [I, U] : enumerate(At.units()))
    if (U.Edits.size() == 1 && At.isAllowed(I))
      Units.push_back(I);
  applyMost(S, At, Input, Units, Kept);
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
