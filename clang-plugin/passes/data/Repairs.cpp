//===- Repairs.cpp - Deletes a declaration and repairs its uses -----------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

/// The largest expression that only picks a part of \p E, or follows it.
static const Expr *accessThrough(const Index &Ix, const Expr *E) {
  for (;;) {
    const auto *Outer = dyn_cast_or_null<Expr>(Ix.parentOf(E));
    const auto *Unary = dyn_cast_or_null<UnaryOperator>(Outer);
    bool Follows =
        Unary ? Unary->getOpcode() == UO_Deref ||
                    Unary->getOpcode() == UO_AddrOf ||
                    Unary->isIncrementDecrementOp()
              : isa_and_nonnull<ParenExpr, MemberExpr, ObjCIvarRefExpr,
                                CXXDependentScopeMemberExpr>(Outer) ||
                    (isa_and_nonnull<ArraySubscriptExpr, CallExpr>(Outer) &&
                     Ix.Toks.isAny(Ix.spanOf(E).End, {"[", "("}));
    if (!Follows)
      return E;
    E = Outer;
  }
}

static void repairUse(const Index &Ix, const Reference &Use, Rewrite &R) {
  if (!Use.E) {
    // A member initializer. Designators go with their elements.
    if (Ix.Toks.isAny(Use.At + 1, {"(", "{"}))
      R.removeClause({Use.At, Ix.Toks.skip(Use.At + 1)});
    return;
  }
  const Expr *Access = accessThrough(Ix, Use.E), *Whole = Access;
  const auto *Assignment =
      dyn_cast_or_null<BinaryOperator>(Ix.parentOf(Access));
  if (Assignment && isModified(Ix, Access)) {
    if (!isStatement(Ix, Assignment) ||
        Assignment->getRHS()->HasSideEffects(Ix.Ctx)) {
      R.keepOnly(Ix.spanOf(Assignment), Ix.spanOf(Assignment->getRHS()));
      return;
    }
    Whole = Assignment;
  }
  if (isa_and_nonnull<CompoundStmt>(Ix.parentOf(Whole)))
    R.remove(extentOf(Ix, Whole));
  else
    R.replace(Ix.spanOf(Whole),
              Ix.isCXX() && Whole->getType()->isRecordType() ? "{}" : "0");
}

void pma::findRepairs(const Index &Ix, UnitSink &Sink) {
  for (const DeclaratorDecl *D : Ix.all<DeclaratorDecl>()) {
    if (!isa<VarDecl, FunctionDecl, FieldDecl>(D) || isa<ParmVarDecl>(D) ||
        !D->getIdentifier() || D != D->getMostRecentDecl())
      continue;
    std::vector<Span> Elements;
    if (const auto *Field = dyn_cast<FieldDecl>(D))
      Elements = initializersOf(Ix, Field);
    if (Elements.empty() && Ix.referencesTo(D).empty())
      continue;
    Rewrite R = Sink.rewrite();
    removeEntity(Ix, D, R);
    for (const Reference &Use : Ix.referencesTo(D))
      repairUse(Ix, Use, R);
    for (Span Element : Elements)
      R.removeItem(Element);
    Sink.add(R);
  }
}
