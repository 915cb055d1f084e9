#include "clang-plugin/index/ExternalSymbols.h"

using namespace clang;
using namespace pma;

static bool isDefinedElsewhere(const NamedDecl *D) {
  if (const auto *F = dyn_cast<FunctionDecl>(D))
    return !F->isTemplated() && !F->isDefined();
  const auto *V = dyn_cast<VarDecl>(D);
  return V && V->hasGlobalStorage() && !V->hasDefinition();
}

void ExternalSymbols::add(const Index &Ix) {
  for (const Reference &Use : Ix.References)
    if (isDefinedElsewhere(Use.Target))
      ByName[Use.Target->getQualifiedNameAsString()].Uses.push_back(Use.At);
  auto Define = [&](const NamedDecl *D, SourceLocation Place) {
    ByName[D->getQualifiedNameAsString()].Definitions.push_back(
        Ix.tokenAt(Place));
  };
  for (const FunctionDecl *F : Ix.all<FunctionDecl>())
    if (F->doesThisDeclarationHaveABody() && F->getBody() &&
        !F->isTemplated() && !F->isInlined() && F->isExternallyVisible())
      Define(F, F->getBody()->getEndLoc());
  for (const VarDecl *V : Ix.all<VarDecl>())
    if (V->isFileVarDecl() && V->isThisDeclarationADefinition() &&
        !V->isTemplated() && V->isExternallyVisible())
      Define(V, V->getLocation());
}

void ExternalSymbols::link(UnitSink &Sink) const {
  for (const auto &Entry : ByName)
    for (TokenIndex Use : Entry.second.Uses)
      for (TokenIndex Definition : Entry.second.Definitions)
        Sink.use(Use, Definition);
}
