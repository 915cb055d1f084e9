#include "clang-plugin/index/Hazards.h"
#include "clang-plugin/index/Syntax.h"

using namespace clang;
using namespace pma;

/// The places that name a variable, in order.
static std::vector<Reference> mentionsOfVariables(const Index &Ix) {
  std::vector<Reference> Variables;
  llvm::copy_if(
      Ix.References, std::back_inserter(Variables), [](const Reference &R) {
        return R.From == Reference::Written && R.E && isa<VarDecl>(R.Target);
      });
  llvm::stable_sort(Variables, [](const Reference &A, const Reference &B) {
    return A.At < B.At;
  });
  return Variables;
}

/// The condition of each loop, and the statements that change its variables.
static void markLoops(const Index &Ix, ArrayRef<Reference> Variables,
                      UnitSink &Sink) {
  auto Within = [&](Span S) {
    auto From = [&](TokenIndex Place) {
      return llvm::partition_point(
          Variables, [&](const Reference &R) { return R.At < Place; });
    };
    return llvm::make_range(From(S.Begin), From(S.End));
  };
  for (const Stmt *S : Ix.Stmts) {
    const auto *For = dyn_cast<ForStmt>(S);
    Span Condition =
        Ix.spanOf(For                 ? For->getCond()
                  : isa<WhileStmt>(S) ? cast<WhileStmt>(S)->getCond()
                  : isa<DoStmt>(S)    ? cast<DoStmt>(S)->getCond()
                                      : nullptr);
    Span Loop = Condition ? Ix.spanOf(S) : Span();
    if (!Loop)
      continue;
    Sink.steadies(Condition, Loop.Begin);
    if (For && For->getInc()) {
      Sink.steadies(Ix.spanOf(For->getInc()), Loop.Begin);
      continue;
    }
    for (const Reference &Use : Within(Loop))
      if (!Condition.contains(Use.At) && isModified(Ix, Use.E) &&
          llvm::any_of(Within(Condition), [&](const Reference &R) {
            return R.Target == Use.Target;
          }))
        Sink.steadies(Ix.spanOf(userOf(Ix, Use.E)), Loop.Begin);
  }
}

/// The `=` that stores to \p E, or to an element or member of it; or NoToken.
static TokenIndex storeTo(const Index &Ix, const Expr *E) {
  const Stmt *User = userOf(Ix, E);
  if (const auto *Element = dyn_cast_or_null<ArraySubscriptExpr>(User))
    return E->getType()->isArrayType() ? storeTo(Ix, Element) : NoToken;
  if (const auto *Member = dyn_cast_or_null<MemberExpr>(User))
    return Member->isArrow() ? NoToken : storeTo(Ix, Member);
  const auto *Binary = dyn_cast_or_null<BinaryOperator>(User);
  return Binary && Binary->getOpcode() == BO_Assign && isModified(Ix, E)
             ? Ix.tokenAt(Binary->getOperatorLoc())
             : NoToken;
}

/// The `=` that gives each local its first value, for the sake of the last
/// place that reads it.
static void markFirstStores(const Index &Ix, ArrayRef<Reference> Variables,
                            UnitSink &Sink) {
  struct Life {
    TokenIndex FirstStore = NoToken, LastRead = NoToken;
  };
  llvm::DenseMap<const VarDecl *, Life> Lives;
  for (const Reference &Use : Variables) {
    const auto *V = cast<VarDecl>(Use.Target);
    if (!V->hasLocalStorage() || isa<ParmVarDecl>(V))
      continue;
    auto [Entry, IsNew] = Lives.try_emplace(V);
    Life &L = Entry->second;
    if (TokenIndex Before = Ix.spanOf(V->getInit()).Begin - 1;
        IsNew && Ix.Toks[Before] == "=")
      L.FirstStore = Before;
    if (TokenIndex Store = storeTo(Ix, Use.E); Store == NoToken)
      L.LastRead = Use.At;
    else
      L.FirstStore = std::min(L.FirstStore, Store);
  }
  for (const Life &L : llvm::make_second_range(Lives))
    if (L.FirstStore < L.LastRead)
      Sink.steadies({L.FirstStore, L.FirstStore + 1}, L.LastRead);
}

void pma::markHazards(const Index &Ix, UnitSink &Sink) {
  std::vector<Reference> Variables = mentionsOfVariables(Ix);
  markLoops(Ix, Variables, Sink);
  markFirstStores(Ix, Variables, Sink);
}
