//===- ObjectParameters.cpp - Does without deducing `this` ----------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

void pma::findObjectParameters(const Index &Ix, UnitSink &Sink) {
  for (const CXXMethodDecl *Method : Ix.all<CXXMethodDecl>()) {
    const List Parameters = parametersOf(Ix, Method);
    if (!Method->isExplicitObjectMemberFunction() || Parameters.Items.empty() ||
        Method->getFirstDecl() != Method->getMostRecentDecl())
      continue;
    const ParmVarDecl *Self = Method->getParamDecl(0);
    Rewrite R = Sink.rewrite().removeItem(Parameters.Items.front());
    // A lambda has no `this` of its own.
    if (Method->getParent()->isLambda() && !Ix.referencesTo(Self).empty())
      continue;
    for (const Reference &Use : Ix.referencesTo(Self)) {
      if (Ix.Toks[Use.At + 1] == ".")
        R.remove({Use.At, Use.At + 2});
      else if (Ix.Toks[Use.At + 1] == "[" || Ix.Toks[Use.At + 1] == "(")
        R.replace(Use.At, "(*this)");
      else
        R.replace(Use.At, "*this");
    }
    if (Self->getType().getNonReferenceType().isConstQualified())
      R.insertAfter(Parameters.Whole.End - 1, " const");
    // The parameter's type may be all that the template was for.
    if (const FunctionTemplateDecl *Template =
            Method->getDescribedFunctionTemplate();
        Template && Template->getTemplateParameters()->size() == 1 &&
        Self->getType()->isDependentType())
      R.removeIfAny(
          Ix.spanOf(Template->getTemplateParameters()->getSourceRange()));
    Sink.add(R);
  }
}
