//===- Specializations.cpp - A specialization in place of its primary -----===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

/// Removes from each use the arguments that \p Special does not deduce from.
static void removeFixedArguments(const Index &Ix, const CXXRecordDecl *Special,
                                 const CXXRecordDecl *Primary,
                                 const List &Pattern, Rewrite &R) {
  for (auto [Place, Argument] : llvm::enumerate(Pattern.Items)) {
    bool Deduces = false;
    for (const NamedDecl *Parameter : *Special->getDescribedTemplateParams())
      for (TokenIndex I = Argument.Begin; I < Argument.End; ++I)
        Deduces |= Ix.Toks[I] == Ix.Toks[Ix.nameOf(Parameter)];
    for (const Reference &Use : Ix.referencesTo(Primary))
      if (List Given = listAt(Ix, Use.At + 1);
          !Deduces && Ix.Toks[Use.At + 1] == "<" && Place < Given.Items.size())
        R.removeItem(Given.Items[Place]);
  }
}

void pma::findSpecializations(const Index &Ix, UnitSink &Sink) {
  for (const auto *Special : Ix.all<ClassTemplateSpecializationDecl>()) {
    const CXXRecordDecl *Primary =
        Special->getSpecializedTemplate()->getTemplatedDecl();
    if (Primary->getDefinition())
      Primary = Primary->getDefinition();
    TokenIndex Name = Ix.nameOf(Special), PrimaryName = Ix.nameOf(Primary);
    Span Extent = extentOf(Ix, Special), PrimaryExtent = extentOf(Ix, Primary);
    List Arguments = listAt(Ix, Name + 1);
    if (!Arguments.Whole || !Extent.contains(Name) ||
        !PrimaryExtent.contains(PrimaryName))
      continue;

    // The primary can stand in only if its members are public.
    Rewrite Without = Sink.rewrite().remove(Extent);
    if (TokenIndex Keyword = Ix.tokenAt(Primary->getInnerLocStart());
        Ix.Toks[Keyword] == "class" && Special->isStruct())
      Sink.add(Without.replace(Keyword, "struct"));

    // The primary takes the body, in terms of its own parameters.
    Substitution Names;
    for (auto [Argument, Parameter] :
         zip(Arguments.Items, *Primary->getDescribedTemplateParams()))
      for (TokenIndex I = Argument.Begin; I < Argument.End; ++I)
        if (const TemplateParameterList *Own =
                Special->getDescribedTemplateParams())
          for (const NamedDecl *Bound : *Own)
            if (Parameter->getIdentifier() && !Bound->isParameterPack() &&
                Ix.Toks[I] == Bound->getName())
              Names.try_emplace(Bound->getName(), Parameter->getName());
    Span Body{Arguments.Whole.End, Extent.End};
    if (llvm::all_of(Ix.parametersIn(Body), [&](const Reference &Use) {
          return Names.contains(Ix.Toks[Use.At]) ||
                 Ix.nameOf(Use.Target) >= Body.Begin ||
                 Ix.nameOf(Use.Target) < Extent.Begin ||
                 Use.Target->isParameterPack();
        }))
      Sink.add(Without.replace({PrimaryName + 1, PrimaryExtent.End},
                               substituted(Ix, Body, Names)));
    if (Ix.specializationsOf(Special->getSpecializedTemplate()).size() > 1)
      continue;

    // The specialization becomes the primary, with the parameters it has.
    Rewrite R = Sink.rewrite().remove(Arguments.Whole);
    removeEntity(Ix, Primary, R);
    if (!Special->getDescribedTemplateParams()) {
      R.remove({Extent.Begin, Name - 1});
      for (const Reference &Use : Ix.referencesTo(Primary))
        if (Ix.Toks[Use.At + 1] == "<")
          R.remove(listAt(Ix, Use.At + 1).Whole);
    } else {
      removeFixedArguments(Ix, Special, Primary, Arguments, R);
    }
    Sink.add(R);
  }
}
