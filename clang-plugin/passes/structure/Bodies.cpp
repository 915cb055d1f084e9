//===- Bodies.cpp - Definitions turned into declarations ------------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

void pma::findBodies(const Index &Ix, UnitSink &Sink) {
  for (const FunctionDecl *F : Ix.all<FunctionDecl>()) {
    // None of these can always be left as a declaration.
    const auto *Method = dyn_cast<CXXMethodDecl>(F);
    if (!F->doesThisDeclarationHaveABody() || F->getFriendObjectKind() ||
        (Method && (Method->getParent()->isLambda() ||
                    Method->getLexicalDeclContext() != Method->getParent())))
      continue;
    Span Body = Ix.spanOf(F->getBody());
    if (isa<CXXConstructorDecl>(F))
      Body.Begin = std::min(
          Body.Begin,
          Ix.Toks.find({Ix.tokenAt(F->getLocation()), Body.Begin}, ":"));
    if (Ix.Toks[Body.End - 1] != "}")
      continue;
    if (!isOldStyle(F))
      Sink.replace(Body, ";");
    else if (Span Names = parametersOf(Ix, F).Whole)
      Sink.replace({Names.Begin + 1, Body.End}, ");");
  }
}
