//===- Packs.cpp - One parameter in place of a pack -----------------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

void pma::findPacks(const Index &Ix, UnitSink &Sink) {
  for (const TemplateDecl *Template : Ix.all<TemplateDecl>()) {
    const TemplateParameterList *Parameters = Template->getTemplateParameters();
    if (!Parameters->hasParameterPack() ||
        Template != Template->getMostRecentDecl() ||
        !Ix.specializationsOf(Template).empty())
      continue;
    Rewrite R = Sink.rewrite();
    for (const Decl *D : Template->redecls())
      for (Span Extent = extentOf(Ix, D); Extent; ++Extent.Begin)
        // The index of `Pack...[0]` goes too.
        if (const TokenIndex Dots = Extent.Begin; Ix.Toks[Dots] == "...")
          R.remove({Dots, Ix.Toks[Dots + 1] == "[" ? Ix.Toks.skip(Dots + 1)
                                                   : Dots + 1});
    // Each use keeps the first of the arguments that the pack took.
    for (const Reference &Use : Ix.referencesTo(Template))
      if (List Arguments = listAt(Ix, Use.At + 1);
          Ix.Toks[Use.At + 1] == "<" &&
          Arguments.Items.size() > Parameters->size())
        R.remove({Arguments.Items[Parameters->size() - 1].End,
                  Arguments.Whole.End - 1});
    Sink.add(R);
  }
}
