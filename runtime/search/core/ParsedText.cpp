#include "runtime/search/core/ParsedText.h"
#include "runtime/lexical/Lexical.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/xxhash.h"

using namespace llvm;
using namespace pma;

ParsedText::ParsedText(std::shared_ptr<const Program> Text)
    : Text(std::move(Text)), Toks(*this->Text), Labels(Toks.size()) {
  const TokenLabel Gap = UINT64_MAX / (Labels.size() + 1);
  for (auto [I, Label] : enumerate(Labels))
    Label = (I + 1) * Gap;
}

LabelRange ParsedText::labelsOf(Span S) const {
  return S ? LabelRange{Labels[S.Begin], Labels[S.End - 1]} : LabelRange();
}

Span ParsedText::tokensIn(LabelRange Range) const {
  return {TokenIndex(lower_bound(Labels, Range.First) - Labels.begin()),
          TokenIndex(upper_bound(Labels, Range.Last) - Labels.begin())};
}

UnitIndex ParsedText::find(UnitKey Key) const {
  auto Found = ByKey.find(Key);
  return Found == ByKey.end() ? NoUnit : Found->second;
}

bool ParsedText::isAllowed(UnitIndex U) const {
  return none_of(Protected, [&](Span Kept) {
    return any_of(units()[U].Edits,
                  [&](const Edit &E) { return Kept.overlaps(E.Range); });
  });
}

void ParsedText::refresh(FrontEnd &Parser, PassSet Passes) {
  std::vector<Span> Masks = std::move(Parsed.Masks);
  Parsed = {};
  Parsed = Parser.analyze(Toks, Passes, Masks);
  AreErrorsKnown = true;
  addLexical(Passes, Parsed.HasAST);
}

void ParsedText::refresh(Session &S, PassSet Passes) {
  Passes &= S.Options.Passes;
  Preserved = S.Options.Preserved;
  AttachComments = S.Options.AttachComments;
  if (std::optional<UnitList> Given = std::exchange(S.FirstUnits, {})) {
    Parsed.Units = std::move(*Given);
    addLexical(Passes, /*HasTree=*/true);
    // They count as stale, so that the search parses before it gives up.
    Fresh = false;
    return;
  }
  ++S.Stats.Parses;
  refresh(S.Parser, Passes);
}

void ParsedText::refreshLexically(const Session &S, PassSet Passes) {
  Preserved = S.Options.Preserved;
  AttachComments = S.Options.AttachComments;
  Parsed = {.Masks = std::move(Parsed.Masks)};
  addLexical(Passes & S.Options.Passes, /*HasTree=*/false);
}

void ParsedText::addLexical(PassSet Passes, bool HasTree) {
  for (const PassInfo &P : allPasses())
    if (P.has(WithoutAST) && HasTree)
      Passes.reset(size_t(P.Id));
  Parsed.Units =
      addLexicalUnits(Toks, Passes, std::move(Parsed.Units), HasTree);
  addMeasured();
  if (AttachComments)
    attachComments(Toks, Parsed.Units);
  nameUnits();
  Fresh = true;
}

void ParsedText::setMeasured(UnitList Units) {
  Measured = std::move(Units);
  addMeasured();
  nameUnits();
}

void ParsedText::addMeasured() {
  if (Measured.empty())
    return;
  UnitSink Sink(Toks, std::move(Parsed.Units));
  for (const Unit &U : Measured) {
    Sink.startPass(U.Kind);
    Rewrite R = Sink.rewrite();
    for (const Edit &E : U.Edits)
      R.replaceBytes(E.Range, E.Text);
    Sink.add(R);
  }
  Parsed.Units = std::move(Sink).finish();
}

void ParsedText::nameUnits() {
  auto LabelOf = [&](TokenIndex I) {
    return I < Labels.size() ? Labels[I] : 0;
  };
  Protected = protectedBytes(Toks, Preserved);
  Keys.clear();
  ByKey.clear();
  ByKey.reserve(units().size());
  SmallVector<uint64_t, 10> Parts;
  for (auto [Index, U] : enumerate(units())) {
    // Repairs come and go, so they are no part of the key; nor are the roots
    // that an entry replaces.
    bool ByFirstEdit = U.shape() == Shape::WithRepairs || U.pass().has(OnPath);
    Parts = {ByFirstEdit ? uint64_t(U.Kind) + 1 : 0};
    for (const Edit &E : ArrayRef(U.Edits).take_front(ByFirstEdit ? 1 : 2)) {
      Span S = Toks.within(E.Range);
      Parts.append({LabelOf(S.Begin), LabelOf(S.End - 1), xxh3_64bits(E.Text),
                    S ? 0 : E.Range.size()});
    }
    // Units that agree so far are told apart by their order.
    Parts.push_back(0);
    UnitKey Key;
    do {
      Key = xxh3_64bits(ArrayRef(reinterpret_cast<uint8_t *>(Parts.data()),
                                 Parts.size_in_bytes())) >>
            1;
      Parts.back() = Parts.back() < 8 ? Parts.back() + 1 : Index + 9;
    } while (!ByKey.try_emplace(Key, Index).second);
    Keys.push_back(Key);
  }
  assert(ByKey.size() == units().size() && "each unit has a key of its own");
}

Program ParsedText::apply(ArrayRef<UnitIndex> Chosen, OffsetMap *Map) const {
  std::vector<const Edit *> Edits;
  for (UnitIndex U : Chosen)
    append_range(Edits, make_pointer_range(units()[U].Edits));
  return splice(*Text, std::move(Edits), Map);
}

Trial ParsedText::describe(ArrayRef<UnitIndex> Chosen) const {
  constexpr size_t ExcerptBytes = 60;
  if (Chosen.empty())
    return {};
  const Unit &U = units()[Chosen.front()];
  return {nullptr, U.Kind, Chosen.size(),
          Text->text(U.extent()).take_front(ExcerptBytes).str()};
}

Trial ParsedText::trial(ArrayRef<UnitIndex> Chosen, OffsetMap *Map) const {
  Trial T = describe(Chosen);
  T.Text = std::make_shared<Program>(apply(Chosen, Map));
  T.Base = Text;
  return T;
}

std::vector<Span> ParsedText::masksAfter(const OffsetMap &Map) const {
  std::vector<Span> Masks;
  for (Span Mask : Parsed.Masks)
    if (Span Moved = Map.map(Mask))
      Masks.push_back(Moved);
  return Masks;
}

/// The ranges of the tree that \p Chosen delete, in order and disjoint.
std::vector<Span> ParsedText::prunedBy(ArrayRef<UnitIndex> Chosen) const {
  std::vector<Span> All, Outermost;
  for (UnitIndex U : Chosen)
    if (units()[U].pass().isStructural())
      All.push_back(units()[U].extent());
  sort(All);
  for (Span S : All)
    if (!Outermost.empty() && S.Begin < Outermost.back().End)
      Outermost.back().End = std::max(Outermost.back().End, S.End);
    else
      Outermost.push_back(S);
  return Outermost;
}

static bool covers(ArrayRef<Span> Sorted, uint32_t Place) {
  const Span *Next =
      partition_point(Sorted, [&](Span S) { return S.End <= Place; });
  return Next != Sorted.end() && Next->contains(Place);
}

/// The kinds of the errors that are left after \p Chosen. One that goes with
/// its code must not excuse a new one of its kind.
std::vector<uint32_t>
ParsedText::errorsAfter(ArrayRef<UnitIndex> Chosen) const {
  if (Parsed.Diagnostics.empty())
    return Parsed.Errors;
  std::vector<Span> Pruned = prunedBy(Chosen);
  std::vector<uint32_t> Left;
  for (const Diagnostic &D : Parsed.Diagnostics)
    if (!covers(Pruned, D.Place))
      Left.push_back(D.Kind);
  sort(Left);
  return Left;
}

Diagnosis ParsedText::diagnose(FrontEnd &Parser, ArrayRef<UnitIndex> Chosen,
                               uint32_t Enough) const {
  if (!Parsed.HasAST)
    return {};
  OffsetMap Map;
  Program Candidate = apply(Chosen, &Map);
  DenseSet<std::pair<uint32_t, uint32_t>> Old;
  for (const Diagnostic &D : Parsed.Diagnostics)
    Old.insert({D.Kind, D.Place});
  Diagnosis Found =
      Parser.diagnose(Candidate, errorsAfter(Chosen), masksAfter(Map), Enough);
  for (Diagnostic &D : Found.Errors)
    D.move([&](uint32_t Place) { return Map.origin(Place); });
  erase_if(Found.Errors, [&](const Diagnostic &D) {
    return Old.contains({D.Kind, D.Place});
  });
  return Found;
}

bool ParsedText::updateErrors(FrontEnd &Parser) {
  if (std::exchange(AreErrorsKnown, true))
    return false;
  std::vector<Diagnostic> All =
      Parser.diagnose(*Text, {}, Parsed.Masks, 0).Errors;
  std::vector<uint32_t> Kinds;
  for (const Diagnostic &D : All)
    Kinds.push_back(D.Kind);
  sort(Kinds);
  if (std::includes(Parsed.Errors.begin(), Parsed.Errors.end(), Kinds.begin(),
                    Kinds.end()))
    return false;
  Parsed.Errors = std::move(Kinds);
  Parsed.Diagnostics = std::move(All);
  return true;
}

/// A piece of the tree may shrink; a rewrite must find its text as it was.
static bool carry(Unit &U, const OffsetMap &Map, const Tokens &Toks) {
  for (Edit &E : U.Edits) {
    if (!Map.touches(E.Range)) {
      E.Range = Map.map(E.Range);
    } else if (U.pass().isStructural() && Map.map(E.Range)) {
      E.Range = Map.map(E.Range);
      U.Weight = int32_t(Toks.within(E.Range).size() - Tokens::count(E.Text));
    } else {
      return false;
    }
  }
  return true;
}

void ParsedText::inheritUnits(const ParsedText &Parent) {
  Parsed.Units = Parent.units();
  takeUnits(Parsed.Units, [&](Unit &U) { return !carry(U, Change, Toks); });
  nameUnits();
}

void ParsedText::labelTokens(const ParsedText &Parent) {
  constexpr TokenLabel Unlabelled = 0;
  Labels.assign(Toks.size(), Unlabelled);
  for (TokenIndex Old = 0, New = 0; Old < Parent.Toks.size(); ++Old) {
    if (Change.touches(Parent.Toks.bytes(Old)))
      continue;
    Span Moved = Change.map(Parent.Toks.bytes(Old));
    while (New < Toks.size() && Toks.bytes(New).Begin < Moved.Begin)
      ++New;
    if (New < Toks.size() && Toks.bytes(New) == Moved)
      Labels[New] = Parent.Labels[Old];
  }
  // New tokens share the gap between their neighbours. A hash of its spelling
  // sets each apart from a token that it has replaced.
  for (TokenIndex Begin = 0, End = 0; Begin < Labels.size(); Begin = ++End) {
    while (End < Labels.size() && Labels[End] == Unlabelled)
      ++End;
    const TokenLabel Low = Begin ? Labels[Begin - 1] : 1,
                     High = End < Labels.size() ? Labels[End] : UINT64_MAX,
                     Gap = (High - Low) / (End - Begin + 1);
    for (TokenIndex I = Begin; I < End; ++I)
      Labels[I] =
          Low + (I - Begin + 1) * Gap - xxh3_64bits(Toks[I]) % (Gap / 4 + 1);
  }
  assert(is_sorted(Labels) && "labels rise through the text");
}

ParsedText ParsedText::after(ArrayRef<UnitIndex> Chosen) const {
  OffsetMap Map;
  ParsedText Next(std::make_shared<const Program>(apply(Chosen, &Map)));
  Next.Parsed = {.HasAST = Parsed.HasAST,
                 .Errors = errorsAfter(Chosen),
                 .Masks = masksAfter(Map)};
  const std::vector<Span> Pruned = prunedBy(Chosen);
  for (const Diagnostic &D : Parsed.Diagnostics)
    if (!covers(Pruned, D.Place))
      Next.Parsed.Diagnostics.emplace_back(D).move(
          [&](uint32_t Place) { return Map.map({Place, Place}).Begin; });
  for (Unit U : Measured)
    if (carry(U, Map, Next.Toks))
      Next.Measured.push_back(std::move(U));
  Next.Change = std::move(Map);
  Next.labelTokens(*this);
  Next.Level = Level;
  Next.MeasuredAt = MeasuredAt;
  Next.Preserved = Preserved;
  Next.AttachComments = AttachComments;
  return Next;
}
