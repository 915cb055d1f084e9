//===- Templates.cpp - What passes need to know of generic code -----------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

llvm::BitVector pma::distinguishingTokens(const Index &Ix) {
  llvm::BitVector Marked(Ix.Toks.size());
  for (const NamedDecl *D : Ix.all<NamedDecl>()) {
    Span Tokens;
    if (isa<ClassTemplateSpecializationDecl, VarTemplateSpecializationDecl>(
            D)) {
      Tokens = listAt(Ix, Ix.nameOf(D) + 1).Whole;
    } else if (const auto *F = dyn_cast<FunctionDecl>(D); F && Ix.isCXX()) {
      auto Namesakes = F->getDeclContext()->lookup(F->getDeclName());
      if (Namesakes.empty() || Namesakes.isSingleResult())
        continue;
      Tokens = parametersOf(Ix, F).Whole;
      while (Tokens &&
             Ix.Toks.isAny(Tokens.End, {"const", "volatile", "&", "&&"}))
        ++Tokens.End;
    }
    if (Tokens)
      Marked.set(Tokens.Begin, Tokens.End);
  }
  return Marked;
}

bool pma::dependsOnOutside(const Index &Ix, Span S) {
  return llvm::any_of(Ix.parametersIn(S), [&](const Reference &R) {
    return !S.contains(Ix.nameOf(R.Target));
  });
}
