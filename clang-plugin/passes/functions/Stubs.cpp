//===- Stubs.cpp - The least body that still links ------------------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

Rewrite pma::stubOf(const Index &Ix, const FunctionDecl *F) {
  Rewrite R(Ix.Toks);
  Span Body =
      F->doesThisDeclarationHaveABody() ? Ix.spanOf(F->getBody()) : Span();
  QualType Result = F->getDeclaredReturnType();
  // A deduced type needs the `return` that it comes from.
  if (Ix.Toks[Body.Begin] != "{" || !isa<CompoundStmt>(F->getBody()) ||
      F->isMain() || Result->getContainedAutoType())
    return R.spoil();
  bool HasZero = Result->isScalarType() && !Result->isEnumeralType();
  // Only in a template may a constexpr function never give a constant.
  if (F->isConstexpr() && !F->isTemplated() && !HasZero &&
      !Result->isVoidType()) {
    const CXXRecordDecl *Class = Result->getAsCXXRecordDecl();
    bool HasDefault = !Class || (Class->hasDefinition() &&
                                 Class->hasConstexprDefaultConstructor());
    return Result->isReferenceType() || !HasDefault
               ? R.spoil()
               : R.replace(Body, "{ return {}; }");
  }
  return R.replace(Body, Result->isVoidType() ? "{}"
                         : HasZero            ? "{ return 0; }"
                         : Ix.isCXX()         ? "{ throw; }"
                                              : "{ for (;;); }");
}

void pma::findStubs(const Index &Ix, UnitSink &Sink) {
  for (const FunctionDecl *F : Ix.all<FunctionDecl>())
    if (F->doesThisDeclarationHaveABody())
      Sink.add(stubOf(Ix, F));
}
