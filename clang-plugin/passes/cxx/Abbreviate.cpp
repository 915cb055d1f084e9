//===- Abbreviate.cpp - `auto` in place of a template header --------------===//

#include "clang-plugin/passes/Pass.h"
#include "llvm/ADT/Sequence.h"

using namespace clang;
using namespace pma;

/// Moves the requires-clause of \p Template's header behind its parameters.
static void moveClause(const Index &Ix, const FunctionTemplateDecl *Template,
                       Rewrite &R) {
  const FunctionDecl *F = Template->getTemplatedDecl();
  Span Clause =
      Ix.spanOf(Template->getTemplateParameters()->getRequiresClause());
  Clause.Begin -= bool(Clause);
  TokenIndex End = F->doesThisDeclarationHaveABody()
                       ? Ix.spanOf(F->getBody()).Begin
                       : extentOf(Ix, Template).End - 1;
  if (compat::constraintOf(F) || isa<CXXConstructorDecl>(F) || F->isDeleted() ||
      Ix.Toks[Clause.Begin] != "requires")
    R.spoil();
  else
    R.remove(Clause).insertBefore(End, " " + Ix.Toks.text(Clause));
}

/// `template <class T> void f(T);` to `void f(auto);`.
static void abbreviate(const Index &Ix, const FunctionTemplateDecl *Template,
                       UnitSink &Sink) {
  const TemplateParameterList *Parameters = Template->getTemplateParameters();
  Span Header = listAt(Ix, Ix.tokenAt(Parameters->getLAngleLoc())).Whole;
  std::vector<Span> Items =
      parametersOf(Ix, Template->getTemplatedDecl()).Items;
  if (!Header)
    return;
  Rewrite R = Sink.rewrite().remove({Header.Begin - 1, Header.End});
  if (Parameters->getRequiresClause())
    moveClause(Ix, Template, R);
  for (const NamedDecl *Parameter : *Parameters) {
    const auto *Type = dyn_cast<TemplateTypeParmDecl>(Parameter);
    if (Parameter->isImplicit())
      continue;
    // A constraint on the parameter refers to it as well.
    std::vector<Reference> Uses = Ix.referencesTo(Parameter);
    llvm::erase_if(Uses, [&](const Reference &Use) {
      return Use.At == Ix.nameOf(Parameter);
    });
    if (!Type || Uses.size() != 1)
      return;
    TokenIndex Name = Uses.front().At;
    auto StartsWithIt = [&](Span Item) {
      return Item.Begin + (Ix.Toks[Item.Begin] == "const") == Name;
    };
    if (llvm::none_of(Items, StartsWithIt))
      return;
    Span Concept;
    if (const TypeConstraint *Constraint = Type->getTypeConstraint())
      Concept = qualifiedName(Ix, Ix.tokenAt(Constraint->getConceptNameLoc()));
    R.replace(Name, Concept ? Ix.Toks.text(Concept) + " auto" : "auto");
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
