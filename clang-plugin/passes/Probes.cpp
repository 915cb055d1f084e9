//===- Probes.cpp - Units that a run of the program decides on ------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

// The first edit of each unit is what it will do. The others instrument the
// program, with `@` in place of the unit's number; see the driver's Profiler.

static bool canBeProbed(const Index &Ix, Span S) {
  for (const FunctionDecl *F : Ix.all<FunctionDecl>())
    if (F->doesThisDeclarationHaveABody() &&
        Ix.spanOf(F->getBody()).contains(S))
      return S && !F->isConstexpr() && !F->isTemplated();
  return false;
}

void pma::findUnexecuted(const Index &Ix, UnitSink &Sink) {
  for (const Stmt *S : Ix.Stmts) {
    if (!isStatement(Ix, S) ||
        isa<DeclStmt, NullStmt, LabelStmt, SwitchCase, AttributedStmt>(S))
      continue;
    const Stmt *Parent = Ix.parentOf(S), *Grandparent = Ix.parentOf(Parent);
    // A function's last `return` and a statement expression's value must stay.
    if ((isa<ReturnStmt>(S) && !Grandparent) ||
        isa_and_nonnull<StmtExpr>(Grandparent))
      continue;
    if (Span Extent = extentOf(Ix, S); canBeProbed(Ix, Extent))
      Sink.add(Sink.rewrite()
                   .replace(Extent, isa<CompoundStmt>(Parent) ? "" : ";")
                   .insertBefore(Extent.Begin, "{ __pma_seen(@, 0); ")
                   .insertAfter(Extent.End - 1, " }"));
  }
}

/// Whether \p E is evaluated as the program runs, and need not be a constant.
static bool isComputed(const Index &Ix, const Expr *E) {
  const Stmt *Outer = E;
  for (; isa_and_nonnull<Expr>(Outer); Outer = Ix.parentOf(Outer))
    if (isa<UnaryExprOrTypeTraitExpr>(Outer))
      return false;
  return Outer && !E->isValueDependent() && !E->containsErrors() &&
         !E->isEvaluatable(Ix.Ctx);
}

void pma::findObserved(const Index &Ix, UnitSink &Sink) {
  for (const Expr *E : Ix.all<Expr>()) {
    QualType Type = E->getType();
    const auto *Read = dyn_cast_or_null<ImplicitCastExpr>(Ix.wrapperOf(E));
    Span S = Ix.spanOf(E);
    if (Type.isNull() || !Type->isIntegerType() || Type->isEnumeralType() ||
        Ix.Ctx.getTypeSize(Type) > 64 ||
        (E->isGLValue() &&
         !(Read && Read->getCastKind() == CK_LValueToRValue)) ||
        isa<InitListExpr, DesignatedInitExpr>(E) ||
        isa_and_nonnull<ParenExpr>(Ix.parentOf(E)) || isStatement(Ix, E) ||
        !isComputed(Ix, E) || !canBeProbed(Ix, S))
      continue;
    // A bit-field is promoted by its width, which a cast would lose.
    if (QualType Promoted = Ix.Ctx.isPromotableBitField(const_cast<Expr *>(E));
        !Promoted.isNull())
      Type = Promoted;
    Sink.add(
        Sink.rewrite()
            .replace(S, Type->isSignedIntegerType() ? "signed" : "unsigned")
            .insertBefore(S.Begin, "((" + spell(Ix, Type.getUnqualifiedType()) +
                                       ")__pma_seen(@, (")
            .insertAfter(S.End - 1, ")))"));
  }
}
