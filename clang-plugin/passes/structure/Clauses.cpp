//===- Clauses.cpp - Bases, member initializers and the like --------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

static void removeClause(const Index &Ix, Span Item, UnitSink &Sink) {
  Item.End += Item && Ix.Toks[Item.End] == "...";
  Sink.add(Sink.rewrite().removeClause(Item));
}

void pma::findClauses(const Index &Ix, UnitSink &Sink) {
  for (const Decl *D : Ix.Decls) {
    if (isClause(D))
      Sink.remove(extentOf(Ix, D));
    if (const auto *Class = dyn_cast<CXXRecordDecl>(D);
        Class && Class->isThisDeclarationADefinition())
      for (const CXXBaseSpecifier &Base : Class->bases())
        removeClause(Ix, Ix.spanOf(Base.getSourceRange()), Sink);
    if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(D))
      for (const CXXCtorInitializer *Init : Constructor->inits())
        if (Init->isWritten())
          removeClause(Ix, Ix.spanOf(Init->getSourceRange()), Sink);
  }
}
