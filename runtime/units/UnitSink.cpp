#include "runtime/units/UnitSink.h"
#include "llvm/ADT/Hashing.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;
using namespace pma;

Rewrite &Rewrite::spoil() {
  Spoiled = true;
  return *this;
}

Rewrite &Rewrite::replaceBytes(Span Bytes, const Twine &Text) {
  Edits.push_back({Bytes, Text.str()});
  return *this;
}

Rewrite &Rewrite::cutBytes(Span Bytes) {
  Edits.push_back({Bytes, "", /*IsExact=*/true});
  return *this;
}

Rewrite &Rewrite::replace(Span S, const Twine &Text) {
  auto Holds = [&](Span File) { return File.contains(S); };
  if (!S || none_of(Toks->files(), Holds))
    return spoil();
  return replaceBytes(Toks->bytes(S), Text);
}

Rewrite &Rewrite::removeItem(Span S) {
  if (S && (*Toks)[S.End] == ",")
    ++S.End;
  else if (S && (*Toks)[S.Begin - 1] == ",")
    --S.Begin;
  return remove(S);
}

Rewrite &Rewrite::removeClause(Span S) {
  bool IsOnly = S && (*Toks)[S.Begin - 1] == ":" && (*Toks)[S.End] != ",";
  return IsOnly ? remove({S.Begin - 1, S.End}) : removeItem(S);
}

Rewrite &Rewrite::keepOnly(Span Outer, Span Inner) {
  if (!Inner || !Outer.contains(Inner))
    return spoil();
  return removeIfAny({Outer.Begin, Inner.Begin})
      .removeIfAny({Inner.End, Outer.End});
}

Rewrite &Rewrite::insertBefore(TokenIndex I, const Twine &Text) {
  if (I >= Toks->size())
    return spoil();
  return replaceBytes({Toks->bytes(I).Begin, Toks->bytes(I).Begin}, Text);
}

Rewrite &Rewrite::insertAfter(TokenIndex I, const Twine &Text) {
  if (I >= Toks->size())
    return spoil();
  return replaceBytes({Toks->bytes(I).End, Toks->bytes(I).End}, Text);
}

std::string Rewrite::preview(Span S) const {
  if (!S || S.End > Toks->size())
    return "";
  return spliceExcerpt(Toks->program(), Toks->bytes(S), Edits);
}

static uint64_t fingerprint(ArrayRef<Edit> Edits) {
  uint64_t Sum = 0;
  for (const Edit &E : Edits)
    Sum += hash_combine(E.Range.Begin, E.Range.End, E.Text);
  return Sum >> 1; // DenseSet reserves the highest values.
}

UnitSink::UnitSink(const Tokens &Toks, UnitList Earlier)
    : Toks(Toks), Units(std::move(Earlier)), FirstNew(Units.size()) {
  for (const Unit &U : Units)
    Seen.insert(fingerprint(U.Edits));
}

/// The tokens that \p E writes, in the language of the file that it edits.
static uint32_t tokensIn(const Edit &E, const Program &P) {
  if (E.Text.size() <= 1)
    return Tokens::count(E.Text);
  const Span *File = partition_point(
      P.files(), [&](Span Other) { return Other.End < E.Range.Begin; });
  assert(File != P.files().end() && "an edit lies in a file");
  Program Written;
  Written.addFile(E.Text, P.language(File - P.files().begin()));
  return Tokens(Written).count();
}

int32_t UnitSink::weigh(ArrayRef<Edit> Edits) const {
  SmallVector<const Edit *, 4> Sorted(make_pointer_range(Edits));
  sort(Sorted, [](const Edit *A, const Edit *B) {
    return std::pair(A->Range.Begin, B->Range.End) <
           std::pair(B->Range.Begin, A->Range.End);
  });
  int64_t Weight = 0;
  Span Outer;
  for (const Edit *E : Sorted) {
    if (Outer.overlaps(E->Range))
      continue;
    Outer = E->Range;
    // An edit inside one token or comment adds none.
    Span Removed = Toks.within(E->Range);
    bool Inside = Removed.Begin > 0 && !Removed &&
                  Toks.bytes(Removed.Begin - 1).End > E->Range.Begin;
    if (!Inside)
      Weight += int64_t(Removed.size()) - tokensIn(*E, Toks.program());
  }
  return int32_t(Weight);
}

void UnitSink::add(const Rewrite &R) {
  auto Changes = [&](const Edit &E) {
    return Toks.program().text(E.Range) != E.Text;
  };
  if (R.Spoiled || none_of(R.Edits, Changes))
    return;
  Unit U{.Kind = Current, .Weight = weigh(R.Edits), .Value = R.Value};
  if (U.Weight < 0 && !U.pass().has(MayGrow | Untiered) &&
      U.pass().Level != Finish)
    return;
  if (!Seen.insert(fingerprint(R.Edits)).second)
    return;
  for (const Edit &E : R.Edits)
    if (E.Range.empty() || U.Edits.empty() || !(U.Edits.back() == E))
      U.Edits.push_back(E);
  Units.push_back(std::move(U));
}

/// Returns the innermost structural unit around each token.
std::vector<UnitIndex> UnitSink::assignParents() {
  std::vector<std::pair<Span, UnitIndex>> Order;
  for (auto [I, U] : enumerate(Units))
    Order.emplace_back(U.extent(), I);
  stable_sort(Order, [](const auto &A, const auto &B) {
    return std::pair(A.first.Begin, B.first.End) <
           std::pair(B.first.Begin, A.first.End);
  });
  std::vector<UnitIndex> Owners(Toks.size(), NoUnit), Open;
  TokenIndex Next = 0;
  auto AdvanceTo = [&](uint32_t Offset) {
    for (; Next < Toks.size() && Toks.bytes(Next).Begin < Offset; ++Next)
      for (UnitIndex I : reverse(Open))
        if (Units[I].extent().End > Toks.bytes(Next).Begin) {
          Owners[Next] = I;
          break;
        }
    while (!Open.empty() && Units[Open.back()].extent().End <= Offset)
      Open.pop_back();
  };
  for (auto [Extent, I] : Order) {
    AdvanceTo(Extent.Begin);
    auto Around = find_if(reverse(Open), [&, E = Extent](UnitIndex J) {
      return Units[J].extent().contains(E);
    });
    if (I >= FirstNew && Around != Open.rend())
      Units[I].Parent = *Around;
    if (Units[I].pass().isStructural())
      Open.push_back(I);
  }
  AdvanceTo(Toks.program().text().size());
  return Owners;
}

/// Tells each rewrite what it lets go of.
void UnitSink::linkRewrites(ArrayRef<UnitIndex> Owners) {
  // Nested rewrites would otherwise take quadratic time.
  constexpr size_t MaxLinks = 64;
  auto LetsGo = [](const Unit &U) {
    return !U.pass().isStructural() && U.pass().NeedsAST &&
           !U.pass().has(Untiered);
  };
  if (none_of(drop_begin(Units, FirstNew), LetsGo))
    return;
  std::vector<Link> All = Needs;
  append_range(All, Uses);
  sort(All);
  for (Unit &U : drop_begin(Units, FirstNew)) {
    if (!LetsGo(U))
      continue;
    // Text that is put in mostly repeats what was taken out.
    bool Moves =
        !U.pass().has(Erases | Unlinks | Resolves) &&
        any_of(U.Edits, [](const Edit &E) { return E.Text.size() > 4; });
    for (const Edit &E : ArrayRef(U.Edits).take_front(Moves ? 0 : MaxLinks)) {
      Span S = Toks.within(E.Range);
      for (auto L = lower_bound(All, Link(S.Begin, 0));
           L != All.end() && L->first < S.End && U.Uses.size() < MaxLinks; ++L)
        if (UnitIndex Target =
                L->second < Owners.size() ? Owners[L->second] : NoUnit;
            Target != NoUnit && !Units[Target].extent().overlaps(E.Range))
          U.Uses.push_back(Target);
    }
  }
}

void UnitSink::markHazards() {
  if (Hazards.empty())
    return;
  sort(Hazards);
  for (Unit &U : drop_begin(Units, FirstNew))
    for (const Edit &E : U.Edits) {
      Span S = Toks.within(E.Range);
      auto Next = partition_point(
          Hazards, [&](const auto &H) { return H.first.End <= S.Begin; });
      for (; Next != Hazards.end() && Next->first.overlaps(S) && !U.IsHazardous;
           ++Next)
        U.IsHazardous = none_of(U.Edits, [&](const Edit &Other) {
          return Other.Range.contains(Toks.bytes(Next->second));
        });
    }
}

UnitList UnitSink::finish() && {
  markHazards();
  std::vector<UnitIndex> Owners = assignParents();
  auto Resolve = [&](ArrayRef<Link> Links, auto Field) {
    for (auto [From, To] : Links) {
      UnitIndex Source = From < Owners.size() ? Owners[From] : NoUnit;
      UnitIndex Target = To < Owners.size() ? Owners[To] : NoUnit;
      if (Target == NoUnit)
        continue;
      if (Source == NoUnit)
        Units[Target].Root = true;
      else if (!Units[Target].extent().contains(Units[Source].extent()))
        (Units[Source].*Field).push_back(Target);
    }
  };
  Resolve(Needs, &Unit::Needs);
  Resolve(Uses, &Unit::Uses);
  linkRewrites(Owners);
  for (Unit &U : drop_begin(Units, FirstNew)) {
    for (auto *List : {&U.Needs, &U.Uses}) {
      sort(*List);
      List->erase(std::unique(List->begin(), List->end()), List->end());
    }
    erase_if(U.Uses, [&](UnitIndex I) { return binary_search(U.Needs, I); });
  }
  return std::move(Units);
}
