//===- LocalToGlobal.cpp - Moves variables out of functions ---------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

void pma::findLocalToGlobal(const Index &Ix, UnitSink &Sink) {
  for (const VarDecl *V : namedVariables(Ix)) {
    Declarator Parts = V->isLocalVarDecl() ? declaratorOf(Ix, V) : Declarator();
    Span Function = outermostAround(Ix, V);
    if (!Parts || !Parts.Initializer || !Function)
      continue;
    Rewrite R = Sink.rewrite();
    removeDeclarator(Ix, V, R);
    Sink.add(
        R.insertBefore(Function.Begin, Ix.Toks.text(Parts.Specifiers) + " " +
                                           Ix.Toks.text(Parts.bare()) + ";\n"));
  }
}
