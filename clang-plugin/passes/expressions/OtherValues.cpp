//===- OtherValues.cpp - Other constants in place of expressions ----------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

static bool isLoopCondition(const Index &Ix, const Expr *E) {
  return isa_and_nonnull<ForStmt, WhileStmt, DoStmt>(Ix.parentOf(E));
}

/// The variable that \p E reads a part of.
static const VarDecl *tableOf(const Expr *E) {
  for (;;) {
    E = E->IgnoreParenImpCasts();
    if (const auto *Subscript = dyn_cast<ArraySubscriptExpr>(E))
      E = Subscript->getBase();
    else if (const auto *Member = dyn_cast<MemberExpr>(E))
      E = Member->getBase();
    else
      return isa<DeclRefExpr>(E)
                 ? dyn_cast<VarDecl>(cast<DeclRefExpr>(E)->getDecl())
                 : nullptr;
  }
}

/// `T` may be one, but not `vector<T>`.
static bool mayBeNumber(QualType Type) {
  return Type->isDependentType() && !Type->isPointerType() &&
         !isa<TemplateSpecializationType, InjectedClassNameType>(
             Type.getCanonicalType());
}

void pma::findOtherValues(const Index &Ix, UnitSink &Sink) {
  constexpr size_t MaxConstants = 3;
  llvm::BitVector Distinguishing = distinguishingTokens(Ix);
  for (const Expr *E : Ix.all<Expr>()) {
    if (!isPlainValue(Ix, E) || isLoopCondition(Ix, E) ||
        !(E->getType()->isArithmeticType() || mayBeNumber(E->getType())))
      continue;
    Span S = Ix.spanOf(E);
    if ((!Ix.Toks.isNumber(S.Begin) || S.size() > 1) &&
        !Distinguishing[S.Begin])
      Sink.replace(S, "1");
    // The shortest way to stay dependent on a type.
    for (const Reference &Name : Ix.parametersIn(S))
      if (E->isValueDependent() && isa<TemplateTypeParmDecl>(Name.Target) &&
          !Name.Target->isParameterPack())
        for (StringRef Start : {"sizeof(", "!sizeof("}) // A size is no bool.
          Sink.replace(S, Start + Ix.Toks[Name.At] + ")");
    const VarDecl *Table = S.size() > 1 ? tableOf(E) : nullptr;
    Span Init = Table ? Ix.spanOf(Table->getInit()) : Span();
    size_t Count = 0;
    for (TokenIndex I = Init.End; I-- > Init.Begin && Count < MaxConstants;)
      if (Ix.Toks.isNumber(I) && Ix.Toks[I] != "0" && ++Count)
        Sink.replace(S, Ix.Toks[I]);
  }
}
