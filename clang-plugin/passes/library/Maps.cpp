//===- Maps.cpp - One value in place of a map -----------------------------===//
//
// Every key then leads to the same value. That is an array of one element, so
// that a loop over the map stays a loop.
//
//===----------------------------------------------------------------------===//

#include "clang-plugin/passes/library/Library.h"

using namespace clang;
using namespace pma;

/// Makes the variable of \p For the value alone, and puts \p Key in the place
/// of the key.
static void loopOverValues(const Index &Ix, const CXXForRangeStmt *For,
                           StringRef Key, Rewrite &R) {
  const auto *Pair = dyn_cast<DecompositionDecl>(For->getLoopVariable());
  if (!Pair) {
    for (const Reference &Use : Ix.referencesTo(For->getLoopVariable()))
      if (Ix.Toks[Use.At + 2] == "second")
        R.remove({Use.At + 1, Use.At + 3});
      else
        R.replace({Use.At, Use.At + 3}, Key);
    return;
  }
  if (Pair->bindings().size() != 2)
    return;
  const TokenIndex First = Ix.nameOf(Pair->bindings()[0]);
  R.keepOnly({First - 1, First + 4}, {First + 2, First + 3});
  for (const Reference &Use : Ix.referencesTo(Pair->bindings()[0]))
    if (Key.starts_with("\"") && Ix.Toks[Use.At + 2] == "c_str")
      R.replace({Use.At, Use.At + 5}, Key);
    else
      R.replace(Use.At, Key);
}

static void shrinkMap(const Index &Ix, const DeclaratorDecl *Map,
                      UnitSink &Sink) {
  const TokenIndex Name = Ix.nameOf(Map), Open = Ix.Toks.openingAngle(Name - 1);
  const List Arguments = listAt(Ix, Open);
  if (Name == NoToken || Arguments.Items.size() < 2 || Ix.Toks[Name + 1] != ";")
    return;
  Rewrite R = Sink.rewrite()
                  .keepOnly({qualifiedName(Ix, Open - 1).Begin, Name},
                            Arguments.Items[1])
                  .insertAfter(Name, "[1]{}");
  std::string Key = "0";
  std::vector<const CXXForRangeStmt *> Loops;
  for (const Reference &Use : Ix.referencesTo(Map)) {
    const TokenIndex Next = Use.At + 1;
    const bool IsAt = Ix.Toks[Next] == "." && Ix.Toks[Next + 1] == "at";
    if (const TokenIndex Bracket = IsAt ? Next + 2 : Next;
        IsAt || Ix.Toks[Next] == "[") {
      if (Ix.Toks.isString(Bracket + 1))
        Key = Ix.Toks[Bracket + 1];
      R.replace({Next, Ix.Toks.skip(Bracket)}, "[0]");
    } else if (const auto *For =
                   dyn_cast_or_null<CXXForRangeStmt>(userOf(Ix, Use.E))) {
      Loops.push_back(For);
    } else if (const CXXMemberCallExpr *Call = memberCallOn(Ix, Use.E);
               Call && Call->getType()->isIntegerType()) {
      R.replace(Ix.spanOf(Call), "1");
    } else {
      return;
    }
  }
  for (const CXXForRangeStmt *For : Loops)
    loopOverValues(Ix, For, Key, R);
  Sink.add(R);
}

void pma::shrinkMaps(const Index &Ix, UnitSink &Sink) {
  for (const DeclaratorDecl *D : Ix.all<DeclaratorDecl>())
    if (llvm::is_contained({"map", "unordered_map"},
                           standardNameOf(D->getType())) &&
        !D->getType()->isReferenceType())
      shrinkMap(Ix, D, Sink);
}
