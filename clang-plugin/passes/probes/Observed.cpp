//===- Observed.cpp - Probes on integer expressions -----------------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

void pma::findObserved(const Index &Ix, UnitSink &Sink) {
  llvm::BitVector Open = bodiesOf(Ix, [](const FunctionDecl *F) {
    return !F->isConstexpr() && !F->isTemplated() &&
           !F->getParentFunctionOrMethod();
  });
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
        !isComputed(Ix, E) || !S || !Open[S.Begin])
      continue;
    // A macro may also assign to the argument that it reads here.
    if (Ix.Ctx.getSourceManager().isMacroArgExpansion(E->getBeginLoc()))
      continue;
    // A bit-field is promoted by its width, which a cast would lose.
    if (QualType Promoted = Ix.Ctx.isPromotableBitField(const_cast<Expr *>(E));
        !Promoted.isNull())
      Type = Promoted;
    Sink.add(
        Sink.rewrite()
            .replace(S, "@")
            .observe(Type->isSignedIntegerType() ? Observes::Signed
                                                 : Observes::Unsigned)
            .insertBefore(S.Begin, "((" + spell(Ix, Type.getUnqualifiedType()) +
                                       ")__pma_seen(@, (")
            .insertAfter(S.End - 1, ")))"));
  }
}
