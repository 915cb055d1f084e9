//===- Variables.cpp - Variables in place of expressions ------------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

void pma::findVariables(const Index &Ix, UnitSink &Sink) {
  constexpr size_t MaxChoices = 2;
  Variables Known(Ix);
  for (const Expr *E : Ix.all<Expr>()) {
    Span S = Ix.spanOf(E);
    if (S.size() < 2 || E->getType().isNull() || isStatement(Ix, E) ||
        E->containsUnexpandedParameterPack() ||
        isa_and_nonnull<ParenExpr>(Ix.parentOf(E)))
      continue;
    // Outside functions, C and templates want constants.
    const Stmt *Outermost = E;
    while (Ix.parentOf(Outermost))
      Outermost = Ix.parentOf(Outermost);
    if (isa<Expr>(Outermost) && (!Ix.isCXX() || E->isValueDependent()))
      continue;
    size_t Count = 0;
    for (auto [V, Name, Scope] : llvm::reverse(Known.before(S.Begin))) {
      if (!Scope.contains(S) ||
          !Ix.Ctx.hasSameUnqualifiedType(V->getType().getNonReferenceType(),
                                         E->getType()))
        continue;
      Sink.replace(S, V->getName());
      if (++Count == MaxChoices)
        break;
    }
  }
}
