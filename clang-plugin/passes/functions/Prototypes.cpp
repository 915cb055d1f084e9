//===- Prototypes.cpp - A prototype for a K&R definition ------------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

std::string pma::declarationOf(const Index &Ix, const ParmVarDecl *Parameter) {
  if (!isDeclaredApart(Ix, Parameter))
    return ("int " + Parameter->getName()).str();
  Declarator Parts = declaratorOf(Ix, Parameter);
  return (Ix.Toks.text(Parts.Specifiers) + " " + Ix.Toks.text(Parts.Whole))
      .str();
}

void pma::findPrototypes(const Index &Ix, UnitSink &Sink) {
  for (const FunctionDecl *F : Ix.all<FunctionDecl>()) {
    if (!isOldStyle(F))
      continue;
    std::vector<std::string> Parameters;
    for (const ParmVarDecl *Parameter : F->parameters())
      Parameters.push_back(declarationOf(Ix, Parameter));
    if (Span Names = parametersOf(Ix, F).Whole;
        Names && Ix.Toks[Names.End] != ")")
      Sink.replace({Names.Begin, Ix.spanOf(F->getBody()).Begin},
                   "(" + llvm::join(Parameters, ", ") + ")");
  }
}
