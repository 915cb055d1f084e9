//===- Initializers.cpp - Initializers and default arguments --------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

void pma::findInitializers(const Index &Ix, UnitSink &Sink) {
  for (const NamedDecl *D : Ix.all<NamedDecl>()) {
    if (isa<ParmVarDecl, EnumConstantDecl>(D) || D->isTemplateParameter()) {
      Span Whole = Ix.spanOf(D->getSourceRange());
      Sink.remove({Ix.Toks.find(Whole, "="), Whole.End});
    } else if (isa<VarDecl, FieldDecl>(D)) {
      Declarator Parts = declaratorOf(Ix, D);
      if (const auto *V = dyn_cast<VarDecl>(D);
          V && Ix.isCXX() &&
          (V->isConstexpr() || V->getType()->isReferenceType()))
        continue;
      Rewrite R = Sink.rewrite().remove(Parts.Initializer);
      if (Ix.Toks[Parts.Name + 1] == "[" && Ix.Toks[Parts.Name + 2] == "]")
        R.insertAfter(Parts.Name + 1, "1");
      Sink.add(R);
      Sink.remove({Ix.Toks.find(Parts.bare(), ":"), Parts.bare().End});
    }
  }
}
