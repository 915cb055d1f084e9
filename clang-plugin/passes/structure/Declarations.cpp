//===- Declarations.cpp - Declarations at every scope ---------------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

static bool isClause(const Decl *D) {
  return isa<AccessSpecDecl, UsingDirectiveDecl>(D);
}

static void removeChildren(const Index &Ix, const Decl *Scope, UnitSink &Sink) {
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

void pma::findMembers(const Index &Ix, UnitSink &Sink) {
  for (const RecordDecl *Class : Ix.all<RecordDecl>())
    removeChildren(Ix, Class, Sink);
}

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
    if (Ix.Toks[Body.End - 1] == "}")
      Sink.replace(Body, ";");
  }
}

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
