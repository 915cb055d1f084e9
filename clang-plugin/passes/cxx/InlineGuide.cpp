//===- InlineGuide.cpp - Writes the type that a deduction guide gives -----===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

/// `S(auto) -> S<int>;` and `S(0)` to `S<int>(0)`.
static void inlineGuide(const Index &Ix, const CXXDeductionGuideDecl *Guide,
                        UnitSink &Sink) {
  Span Whole = extentOf(Ix, Guide);
  Span Result{parametersOf(Ix, Guide).Whole.End + 1, Whole.End - 1};
  if (!Whole || !Result || !Ix.parametersIn(Result).empty())
    return;
  Rewrite R = Sink.rewrite().remove(Whole);
  for (TypeLoc T : Ix.Types)
    if (auto Deduced = T.getAs<DeducedTemplateSpecializationTypeLoc>())
      if (TokenIndex Name = Ix.tokenAt(Deduced.getTemplateNameLoc());
          Ix.Toks[Name] == Ix.Toks[Result.Begin])
        R.replace(Name, Ix.Toks.text(Result));
  Sink.add(R);
}

void pma::findInlineGuide(const Index &Ix, UnitSink &Sink) {
  for (const auto *Guide : Ix.all<CXXDeductionGuideDecl>())
    inlineGuide(Ix, Guide, Sink);
}
