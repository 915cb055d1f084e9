#include "runtime/search/core/Finish.h"
#include "runtime/search/Search.h"
#include "runtime/search/core/Coverage.h"
#include "runtime/search/core/Tester.h"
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
    if (Part.empty() || !S.goesOn())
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
static void applyMost(Session &S, const ParsedText &Current,
                      ArrayRef<UnitIndex> Units, size_t Patience = SIZE_MAX) {
  if (Units.empty())
    return;
  const Tokens Input(*S.Original);
  std::vector<UnitIndex> Kept;
  addMost(S, Units, Kept, Patience, [&](ArrayRef<UnitIndex> Chosen) {
    Trial T = Current.trial(Chosen);
    Tokens Toks(*T.Text);
    bool Passes = Toks.count() <= Current.tokens().count() &&
                  isSmaller(Toks, Input) &&
                  Current.screen(S.Parser, Chosen) != Validity::Invalid &&
                  S.tests().passes(T);
    if (Passes)
      S.keep(T, Toks);
    return Passes;
  });
}

/// The passes that delete what means nothing to a compiler.
constexpr Pass Litter[] = {Pass::Comments, Pass::LineMarkers, Pass::BlankLines};
static bool isLitter(Pass Kind) { return is_contained(Litter, Kind); }

static std::vector<UnitIndex> allowedUnits(Session &S, ParsedText &Current,
                                           Pass Kind) {
  PassSet Only = PassSet().set(size_t(Kind));
  // These have no need of the screen, and so none of a parse.
  if (Kind == Pass::Strings || isLitter(Kind))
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

/// \p Text with all units of \p Kinds applied, as finishedAtOnce has it.
static std::optional<Trial> allAtOnce(Session &S,
                                      std::shared_ptr<const Program> Text,
                                      ArrayRef<Pass> Kinds) {
  ParsedText Current(std::move(Text));
  const uint32_t Size = Current.tokens().count();
  Trial T;
  for (Pass Kind : Kinds)
    if (std::vector<UnitIndex> Units = allowedUnits(S, Current, Kind);
        !Units.empty()) {
      if (Current.screen(S.Parser, Units) == Validity::Invalid)
        return std::nullopt;
      T = Current.trial(Units);
      Current = Current.after(Units);
    }
  if (T.Text && (Current.tokens().count() > Size ||
                 !isSmaller(Current.tokens(), Tokens(*S.Original))))
    return std::nullopt;
  return T;
}

std::optional<Trial> pma::finishedAtOnce(Session &S,
                                         std::shared_ptr<const Program> Text) {
  return allAtOnce(S, std::move(Text), finishingPasses(S));
}

static void shrinkStrings(Session &S) {
  for (size_t FewPieces = 0; S.goesOn(); FewPieces = tuning::FewStringPieces) {
    std::shared_ptr<const Program> Before = S.best();
    ParsedText Current(Before);
    std::vector<UnitIndex> Pieces = allowedUnits(S, Current, Pass::Strings);
    if (Pieces.size() > FewPieces)
      applyMost(S, Current, Pieces, tuning::StringRefusals);
    if (S.best() == Before)
      return;
  }
}

/// Applies as many units of each of \p Kinds as the test allows.
static void finishWith(Session &S, ArrayRef<Pass> Kinds) {
  // Usually one test is enough for all the passes.
  std::optional<Trial> All = allAtOnce(S, S.best(), Kinds);
  if (!S.goesOn() || (All && !All->Text))
    return;
  if (All && S.tests().passes(*All))
    return S.keep(*All, Tokens(*All->Text));
  for (Pass Kind : Kinds)
    if (ParsedText Current(S.best()); S.goesOn())
      applyMost(S, Current, allowedUnits(S, Current, Kind),
                isLitter(Kind) ? tuning::BlankLineRefusals : SIZE_MAX);
}

void pma::finish(Session &S) {
  shrinkStrings(S);
  finishWith(S, finishingPasses(S));
}

void pma::tidyUp(Session &S, bool IsUrgent) {
  // If a checkpoint refuses a name, that check runs on each candidate of the
  // next round.
  S.untilSound([&] {
    std::vector<Pass> Kinds = ArrayRef(Litter);
    if (IsUrgent)
      finishWith(S, std::exchange(Kinds, {}));
    if (S.Options.Passes[size_t(Pass::Rename)])
      Kinds.push_back(Pass::Rename);
    if (S.goesOn())
      finishWith(S, Kinds);
  });
}

void pma::removeUnexecuted(Session &S) {
  ParsedText Current(S.best());
  Current.refresh(S, {});
  std::vector<UnitIndex> Units = measureCoverage(S, Current), Valid;
  erase_if(Units, [&](UnitIndex U) { return !Current.isAllowed(U); });
  addMost(S, Units, Valid, SIZE_MAX, [&](ArrayRef<UnitIndex> Chosen) {
    return Current.screen(S.Parser, Chosen) != Validity::Invalid;
  });
  applyMost(S, Current, Valid);
}
