//===- Folds.cpp - Folds what the compiler can evaluate -------------------===//

#include "clang-plugin/passes/Pass.h"
#include "llvm/ADT/StringExtras.h"

using namespace clang;
using namespace pma;

static std::string valueOf(const Index &Ix, const Expr *E) {
  Expr::EvalResult Result;
  if (E->isValueDependent() || E->containsErrors() || E->getType().isNull() ||
      !E->getType()->isIntegralOrEnumerationType() ||
      !E->EvaluateAsInt(Result, Ix.Ctx))
    return "";
  return llvm::toString(Result.Val.getInt(), 10);
}

void pma::findFolds(const Index &Ix, UnitSink &Sink) {
  // Evaluating each level of a deep expression anew would be quadratic.
  constexpr uint32_t MaxTokens = 200;
  Span Folded;
  for (const Expr *E : Ix.all<Expr>()) {
    Span S = Ix.spanOf(E);
    if (!S || S.size() > MaxTokens || Folded.contains(S) ||
        isa<IntegerLiteral, InitListExpr>(E) || isStatement(Ix, E))
      continue;
    if (std::string Value = valueOf(Ix, E); !Value.empty()) {
      Sink.replace(S, Value);
      Folded = S;
    } else if (E->isValueDependent()) {
      for (const Expr *Instance : Ix.valuesAt(S))
        if (Value = valueOf(Ix, Instance); !Value.empty())
          Sink.replace(S, Value);
    }
  }
  for (const EnumConstantDecl *Enumerator : Ix.all<EnumConstantDecl>()) {
    Rewrite R =
        Sink.rewrite().removeItem(Ix.spanOf(Enumerator->getSourceRange()));
    for (const Reference &Use : Ix.referencesTo(Enumerator))
      R.replace(Use.E ? Ix.spanOf(Use.E) : Span(),
                llvm::toString(Enumerator->getInitVal(), 10));
    Sink.add(R);
  }
}
