//===- Declarations.cpp - Declarations of a file or namespace -------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

bool pma::isClause(const Decl *D) {
  return isa<AccessSpecDecl, UsingDirectiveDecl>(D);
}

void pma::removeChildren(const Index &Ix, const Decl *Scope, UnitSink &Sink) {
  for (const Decl *D : childrenOf(Scope))
    if (!isClause(D))
      Sink.remove(extentOf(Ix, D));
  for (Span Gap : gapsIn(Ix, Scope))
    Sink.remove(Gap);
}

void pma::findDeclarations(const Index &Ix, UnitSink &Sink) {
  for (const Decl *Scope : Ix.Decls)
    if (isa<TranslationUnitDecl, NamespaceDecl>(Scope) ||
        (isa<LinkageSpecDecl>(Scope) &&
         cast<LinkageSpecDecl>(Scope)->hasBraces()))
      removeChildren(Ix, Scope, Sink);
}
