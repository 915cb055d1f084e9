//===- Values.cpp - 0 and {} in place of expressions ----------------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

bool pma::isPlainValue(const Index &Ix, const Expr *E) {
  if (E->getType().isNull() || E->getType()->isFunctionType() ||
      E->containsUnexpandedParameterPack() ||
      isa<OverloadExpr, ParenListExpr, DesignatedInitExpr,
          clang::StringLiteral>(E) ||
      isa_and_nonnull<ParenExpr>(Ix.parentOf(E)) || isStatement(Ix, E) ||
      isModified(Ix, E))
    return false;
  Span S = Ix.spanOf(E);
  const auto *Unary = dyn_cast_or_null<UnaryOperator>(Ix.parentOf(E));
  return S && !Ix.Toks.isAny(S.End, {"(", "[", ".", "->"}) &&
         !(Unary && Unary->getOpcode() == UO_Deref);
}

void pma::findValues(const Index &Ix, UnitSink &Sink) {
  for (const Expr *E : Ix.all<Expr>()) {
    if (!isPlainValue(Ix, E))
      continue;
    QualType Type = E->getType();
    Span S = Ix.spanOf(E);
    bool Scalar =
        Type->isScalarType() || Type->isArrayType() || Type->isVoidType();
    if (isa<InitListExpr>(E))
      Sink.replace(S, "{}");
    else if (Scalar || Type->isDependentType())
      Sink.replace(S, "0");
    if (Ix.isCXX() && (Type->isRecordType() || Type->isEnumeralType()))
      Sink.replace(S, "{}");
  }
}
