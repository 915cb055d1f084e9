//===- Constraints.cpp - Lets any type through ----------------------------===//
//
// One constraint can keep dozens of concepts alive, and all that those name. So
// constraints are parts of the tree, with links of their own.
//
//===----------------------------------------------------------------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

static void removeClause(const Index &Ix, const Expr *Constraint,
                         UnitSink &Sink) {
  if (Span S = Ix.spanOf(Constraint); S && Ix.Toks[S.Begin - 1] == "requires")
    Sink.remove({S.Begin - 1, S.End});
}

void pma::findConstraints(const Index &Ix, UnitSink &Sink) {
  for (const Decl *D : Ix.Decls) {
    if (const auto *F = dyn_cast<FunctionDecl>(D))
      removeClause(Ix, compat::constraintOf(F), Sink);
    if (const TemplateParameterList *Parameters =
            D->getDescribedTemplateParams())
      removeClause(Ix, Parameters->getRequiresClause(), Sink);
    if (const auto *Concept = dyn_cast<ConceptDecl>(D))
      if (Span S = Ix.spanOf(Concept->getConstraintExpr()); S.size() > 1)
        Sink.replace(S, "true");
    if (const auto *Parameter = dyn_cast<TemplateTypeParmDecl>(D))
      if (const TypeConstraint *Constraint = Parameter->getTypeConstraint())
        Sink.replace(
            qualifiedName(Ix, Ix.tokenAt(Constraint->getConceptNameLoc())),
            "class");
  }
}
