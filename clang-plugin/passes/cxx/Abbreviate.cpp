//===- Abbreviate.cpp - `auto` in place of a template header --------------===//

#include "clang-plugin/passes/Pass.h"
#include "llvm/ADT/Sequence.h"

using namespace clang;
using namespace pma;

/// `template <class T> void f(T);` to `void f(auto);`.
static void abbreviate(const Index &Ix, const FunctionTemplateDecl *Template,
                       UnitSink &Sink) {
  const TemplateParameterList *Parameters = Template->getTemplateParameters();
  Span Header = listAt(Ix, Ix.tokenAt(Parameters->getLAngleLoc())).Whole;
  std::vector<Span> Items =
      parametersOf(Ix, Template->getTemplatedDecl()).Items;
  if (!Header || Parameters->getRequiresClause())
    return;
  Rewrite R = Sink.rewrite().remove({Header.Begin - 1, Header.End});
  for (const NamedDecl *Parameter : *Parameters) {
    const auto *Type = dyn_cast<TemplateTypeParmDecl>(Parameter);
    if (Parameter->isImplicit())
      continue;
    ArrayRef<Reference> Uses = Ix.referencesTo(Parameter);
    if (!Type || Type->hasTypeConstraint() || Uses.size() != 1)
      return;
    TokenIndex Name = Uses.front().At;
    auto StartsWithIt = [&](Span Item) {
      return Item.Begin + (Ix.Toks[Item.Begin] == "const") == Name;
    };
    if (llvm::none_of(Items, StartsWithIt))
      return;
    R.replace(Name, "auto");
  }
  Sink.add(R);
}

void pma::findAbbreviate(const Index &Ix, UnitSink &Sink) {
  // The parser may read older code as C++20, so the program must show that it
  // is.
  auto IsConstraint = [&](TokenIndex I) {
    return Ix.Toks.isAny(I, {"concept", "requires"});
  };
  if (!Ix.Ctx.getLangOpts().CPlusPlus20 ||
      llvm::none_of(llvm::seq(Ix.Toks.size()), IsConstraint))
    return;
  for (const FunctionTemplateDecl *Template : Ix.all<FunctionTemplateDecl>())
    if (Template->isFirstDecl() && Template == Template->getMostRecentDecl())
      abbreviate(Ix, Template, Sink);
}
