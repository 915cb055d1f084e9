//===- Abbreviate.cpp - `auto` in place of a template header --------------===//

#include "clang-plugin/passes/Pass.h"
#include "llvm/ADT/Sequence.h"

using namespace clang;
using namespace pma;

/// Moves the requires-clause of \p Template's header behind its parameters,
/// without the empty brackets that follow the tokens \p Temporaries.
static void moveClause(const Index &Ix, const FunctionTemplateDecl *Template,
                       std::vector<TokenIndex> Temporaries, Rewrite &R) {
  const FunctionDecl *F = Template->getTemplatedDecl();
  Span Clause =
      Ix.spanOf(Template->getTemplateParameters()->getRequiresClause());
  Clause.Begin -= bool(Clause);
  TokenIndex End = F->doesThisDeclarationHaveABody()
                       ? Ix.spanOf(F->getBody()).Begin
                       : extentOf(Ix, Template).End - 1;
  if (compat::constraintOf(F) || isa<CXXConstructorDecl>(F) || F->isDeleted() ||
      Ix.Toks[Clause.Begin] != "requires") {
    R.spoil();
    return;
  }
  llvm::sort(Temporaries);
  std::string Text;
  Span Rest = Clause;
  for (TokenIndex Name : Temporaries) {
    Text += (" " + Ix.Toks.text({Rest.Begin, Name + 1})).str();
    Rest.Begin = Name + 3;
  }
  R.remove(Clause).insertBefore(End, Text + " " + Ix.Toks.text(Rest));
}

/// `template <class T> void f(T);` to `void f(auto);`. A `T()` in the
/// constraint becomes the function's parameter, which takes the name `T`.
static void abbreviate(const Index &Ix, const FunctionTemplateDecl *Template,
                       UnitSink &Sink) {
  const TemplateParameterList *Parameters = Template->getTemplateParameters();
  Span Header = listAt(Ix, Ix.tokenAt(Parameters->getLAngleLoc())).Whole;
  std::vector<Span> Items =
      parametersOf(Ix, Template->getTemplatedDecl()).Items;
  if (!Header)
    return;
  Rewrite R = Sink.rewrite().remove({Header.Begin - 1, Header.End});
  Span Clause = Ix.spanOf(Parameters->getRequiresClause());
  std::vector<TokenIndex> Temporaries;
  for (const NamedDecl *Parameter : *Parameters) {
    const auto *Type = dyn_cast<TemplateTypeParmDecl>(Parameter);
    if (Parameter->isImplicit())
      continue;
    // A constraint on the parameter refers to it as well.
    std::vector<Reference> Uses = Ix.referencesTo(Parameter);
    llvm::erase_if(Uses, [&](const Reference &Use) {
      return Use.At == Ix.nameOf(Parameter);
    });
    size_t Earlier = Temporaries.size();
    llvm::erase_if(Uses, [&](const Reference &Use) {
      bool IsTemporary = Clause.contains(Use.At) &&
                         Ix.Toks.isAny(Use.At + 1, {"(", "{"}) &&
                         Ix.Toks.isAny(Use.At + 2, {")", "}"});
      if (IsTemporary && !llvm::is_contained(Temporaries, Use.At))
        Temporaries.push_back(Use.At);
      return IsTemporary;
    });
    if (!Type || Uses.size() != 1)
      return;
    TokenIndex Name = Uses.front().At;
    auto StartsWithIt = [&](Span Item) {
      return Item.Begin + (Ix.Toks[Item.Begin] == "const") == Name;
    };
    bool NeedsName = Temporaries.size() > Earlier;
    if (llvm::none_of(Items, StartsWithIt) ||
        (NeedsName && !Ix.Toks.isAny(Name + 1, {",", ")"})))
      return;
    Span Concept;
    if (const TypeConstraint *Constraint = Type->getTypeConstraint())
      Concept = qualifiedName(Ix, Ix.tokenAt(Constraint->getConceptNameLoc()));
    std::string Auto = Concept ? Ix.Toks.text(Concept).str() + " auto" : "auto";
    R.replace(Name, NeedsName ? Auto + " " + Ix.Toks[Name] : Auto);
  }
  if (Parameters->getRequiresClause())
    moveClause(Ix, Template, std::move(Temporaries), R);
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
