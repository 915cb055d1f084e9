#include "runtime/search/Search.h"
#include "runtime/search/core/Stage.h"
#include "runtime/search/core/Tuning.h"
#include <deque>
#include <numeric>

using namespace llvm;
using namespace pma;

/// Adds to \p Kept as many of \p Units as \p Allows, by bisection. Larger parts
/// go first, so little is lost by giving up after \p Patience refusals in a
/// row.
static void addMost(Session &S, ArrayRef<UnitIndex> Units,
                    std::vector<UnitIndex> &Kept, size_t Patience,
                    function_ref<bool(ArrayRef<UnitIndex>)> Allows) {
  std::deque<ArrayRef<UnitIndex>> Refused;
  size_t Refusals = 0;
  auto Try = [&](ArrayRef<UnitIndex> Part) {
    if (Part.empty() || S.stopped())
      return;
    append_range(Kept, Part);
    Refusals = Allows(Kept) ? 0 : Refusals + 1;
    if (Refusals)
      Kept.resize(Kept.size() - Part.size());
    if (Refusals && Part.size() > 1)
      Refused.push_back(Part);
  };
  for (Try(Units); !Refused.empty() && Refusals < Patience;
       Refused.pop_front()) {
    ArrayRef<UnitIndex> Part = Refused.front();
    Try(Part.take_front(Part.size() / 2));
    Try(Part.drop_front(Part.size() / 2));
  }
}

/// Applies as many of \p Units as the test allows.
static void applyMost(Session &S, const Stage &Current, const Tokens &Input,
                      ArrayRef<UnitIndex> Units, size_t Patience = SIZE_MAX) {
  std::vector<UnitIndex> Kept;
  addMost(S, Units, Kept, Patience, [&](ArrayRef<UnitIndex> Chosen) {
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
  PassSet Only = PassSet().set(size_t(Kind));
  // These have no need of the screen, and so none of a parse.
  if (Kind == Pass::Strings || Kind == Pass::BlankLines)
    Current.refreshLexically(S, Only);
  else
    Current.refresh(S, Only);
  std::vector<UnitIndex> Units(Current.units().size());
  std::iota(Units.begin(), Units.end(), 0);
  erase_if(Units, [&](UnitIndex U) { return !Current.isAllowed(U); });
  return Units;
}

/// Those that a test rarely refuses, as it does the shrinking of a string.
static std::vector<Pass> finishingPasses(const Session &S) {
  std::vector<Pass> Kinds;
  for (const PassInfo &P : allPasses())
    if (P.Level == Finish && P.Id != Pass::Strings &&
        S.Options.Passes[size_t(P.Id)])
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

static void shrinkStrings(Session &S, const Tokens &Input) {
  for (size_t FewPieces = 0; !S.stopped();
       FewPieces = tuning::FewStringPieces) {
    std::shared_ptr<const Program> Before = S.best();
    Stage Current(Before);
    std::vector<UnitIndex> Pieces = allowedUnits(S, Current, Pass::Strings);
    if (Pieces.size() > FewPieces)
      applyMost(S, Current, Input, Pieces, tuning::StringRefusals);
    if (S.best() == Before)
      return;
  }
}

static void finishWith(Session &S, const Tokens &Input, Pass Kind) {
  Stage Current(S.best());
  if (!S.stopped())
    applyMost(S, Current, Input, allowedUnits(S, Current, Kind),
              Kind == Pass::BlankLines ? tuning::BlankLineRefusals : SIZE_MAX);
}

void pma::removeBlankLines(Session &S) {
  finishWith(S, Tokens(S.original()), Pass::BlankLines);
}

static void finish(Session &S, const Tokens &Input) {
  shrinkStrings(S, Input);
  if (finishAtOnce(S, Input))
    return;
  for (Pass Kind : finishingPasses(S))
    finishWith(S, Input, Kind);
}

static void removeUnexecuted(Session &S, const Tokens &Input) {
  Stage Current(S.best());
  std::vector<UnitIndex> Units = allowedUnits(S, Current, Pass::Unexecuted),
                         Valid;
  // One unit has the edits of all the others.
  erase_if(Units, [&](UnitIndex U) {
    return Current.units()[U].shape() != Shape::Single;
  });
  addMost(S, Units, Valid, SIZE_MAX, [&](ArrayRef<UnitIndex> Chosen) {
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
