#include "runtime/search/core/Stage.h"
#include "runtime/lexical/Lexical.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/xxhash.h"
#include <numeric>

using namespace llvm;
using namespace pma;

Stage::Stage(std::shared_ptr<const Program> Text)
    : Text(std::move(Text)), Toks(*this->Text), Identities(Toks.size()),
      NextIdentity(std::make_shared<uint32_t>(Toks.size())) {
  std::iota(Identities.begin(), Identities.end(), 0);
}

UnitIndex Stage::find(UnitKey Key) const {
  auto Found = ByKey.find(Key);
  return Found == ByKey.end() ? NoUnit : Found->second;
}

bool Stage::isAllowed(UnitIndex U) const {
  return none_of(Protected, [&](Span Kept) {
    return any_of(units()[U].Edits,
                  [&](const Edit &E) { return Kept.overlaps(E.Range); });
  });
}

void Stage::refresh(FrontEnd &Parser, PassSet Passes) {
  std::vector<Span> Masks = std::move(Parsed.Masks);
  Parsed = {};
  Parsed = Parser.analyze(Toks, Passes, Masks);
  addLexical(Passes, Parsed.HasAST);
}

void Stage::refresh(Session &S, PassSet Passes) {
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

void Stage::refreshLexically(const Session &S, PassSet Passes) {
  Preserved = S.Options.Preserved;
  AttachComments = S.Options.AttachComments;
  Parsed = {.Masks = std::move(Parsed.Masks)};
  addLexical(Passes & S.Options.Passes, /*HasTree=*/false);
}

void Stage::addLexical(PassSet Passes, bool HasTree) {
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

void Stage::setMeasured(UnitList Units) {
  Measured = std::move(Units);
  addMeasured();
  nameUnits();
}

void Stage::addMeasured() {
  if (Measured.empty())
    return;
  UnitSink Sink(Toks, std::move(Parsed.Units));
  for (const Unit &U : Measured) {
    Sink.startPass(U.Kind);
    Sink.add(Sink.rewrite().replaceBytes(U.extent(), U.primary().Text));
  }
  Parsed.Units = std::move(Sink).finish();
}

void Stage::nameUnits() {
  auto IdentityOf = [&](TokenIndex I) -> uint64_t {
    return I < Identities.size() ? Identities[I] : NoToken;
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
      Parts.append({IdentityOf(S.Begin), IdentityOf(S.End - 1),
                    xxh3_64bits(E.Text), S ? 0 : E.Range.size()});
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

Program Stage::apply(ArrayRef<UnitIndex> Chosen, OffsetMap *Map) const {
  std::vector<const Edit *> Edits;
  for (UnitIndex U : Chosen)
    append_range(Edits, make_pointer_range(units()[U].Edits));
  return splice(*Text, std::move(Edits), Map);
}

Trial Stage::describe(ArrayRef<UnitIndex> Chosen, size_t Leader) const {
  constexpr size_t ExcerptBytes = 60;
  if (Leader >= Chosen.size())
    return {};
  const Unit &U = units()[Chosen[Leader]];
  return {nullptr, U.Kind, Chosen.size(),
          Text->text(U.extent()).take_front(ExcerptBytes).str()};
}

Trial Stage::trial(ArrayRef<UnitIndex> Chosen, size_t Leader,
                   OffsetMap *Map) const {
  Trial T = describe(Chosen, Leader);
  T.Text = std::make_shared<Program>(apply(Chosen, Map));
  return T;
}

std::vector<Span> Stage::masksAfter(const OffsetMap &Map) const {
  std::vector<Span> Masks;
  for (Span Mask : Parsed.Masks)
    if (Span Moved = Map.map(Mask))
      Masks.push_back(Moved);
  return Masks;
}

Validity Stage::screen(FrontEnd &Parser, ArrayRef<UnitIndex> Chosen) const {
  return diagnose(Parser, Chosen, 1).Verdict;
}

/// The ranges of the tree that \p Chosen delete, in order and disjoint.
std::vector<Span> Stage::prunedBy(ArrayRef<UnitIndex> Chosen) const {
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
std::vector<uint32_t> Stage::errorsAfter(ArrayRef<UnitIndex> Chosen) const {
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

Diagnosis Stage::diagnose(FrontEnd &Parser, ArrayRef<UnitIndex> Chosen,
                          uint32_t Enough) const {
  if (!Parsed.HasAST)
    return {};
  OffsetMap Map;
  Program Candidate = apply(Chosen, &Map);
  DenseSet<std::pair<uint32_t, uint32_t>> Old;
  for (const Diagnostic &D : Parsed.Diagnostics)
    Old.insert({D.Kind, D.Place});
  Diagnosis Found = Parser.diagnoseUpTo(Enough, Candidate, errorsAfter(Chosen),
                                        masksAfter(Map));
  for (Diagnostic &D : Found.Errors)
    D.move([&](uint32_t Place) { return Map.origin(Place); });
  erase_if(Found.Errors, [&](const Diagnostic &D) {
    return Old.contains({D.Kind, D.Place});
  });
  return Found;
}

bool Stage::updateErrors(FrontEnd &Parser) {
  std::vector<Diagnostic> All = Parser.diagnose(*Text, {}, Parsed.Masks).Errors;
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

void Stage::carryUnits(const OffsetMap &Map) {
  auto IsSpoiled = [&](Unit &U) { return !carry(U, Map, Toks); };
  takeUnits(Parsed.Units, IsSpoiled);
  erase_if(Measured, IsSpoiled);
  nameUnits();
}

std::vector<TokenIndex> Stage::advance(ArrayRef<UnitIndex> Chosen) {
  Parsed.Errors = errorsAfter(Chosen);
  erase_if(Parsed.Diagnostics,
           [Pruned = prunedBy(Chosen)](const Diagnostic &D) {
             return covers(Pruned, D.Place);
           });
  OffsetMap Map;
  auto NewText = std::make_shared<const Program>(apply(Chosen, &Map));
  Tokens NewToks(*NewText);
  std::vector<TokenIndex> Places(Toks.size(), NoToken);
  std::vector<uint32_t> NewIdentities(NewToks.size(), NoToken);
  for (TokenIndex Old = 0, New = 0; Old < Toks.size(); ++Old) {
    if (Map.touches(Toks.bytes(Old)))
      continue;
    Span Moved = Map.map(Toks.bytes(Old));
    while (New < NewToks.size() && NewToks.bytes(New).Begin < Moved.Begin)
      ++New;
    if (New < NewToks.size() && NewToks.bytes(New) == Moved) {
      Places[Old] = New;
      NewIdentities[New] = Identities[Old];
    }
  }
  for (uint32_t &Identity : NewIdentities)
    if (Identity == NoToken)
      Identity = (*NextIdentity)++;
  Text = std::move(NewText);
  Toks = std::move(NewToks);
  Identities = std::move(NewIdentities);
  Parsed.Masks = masksAfter(Map);
  for (Diagnostic &D : Parsed.Diagnostics)
    D.move([&](uint32_t Place) { return Map.map({Place, Place}).Begin; });
  carryUnits(Map);
  LastChange = std::move(Map);
  Fresh = false;
  return Places;
}

std::vector<TokenIndex> Stage::placesIn(const Stage &Other) const {
  std::vector<TokenIndex> ByIdentity(*NextIdentity, NoToken), Places;
  for (auto [Place, Identity] : enumerate(Other.Identities))
    ByIdentity[Identity] = Place;
  for (uint32_t Identity : Identities)
    Places.push_back(ByIdentity[Identity]);
  return Places;
}
