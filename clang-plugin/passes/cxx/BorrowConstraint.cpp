//===- BorrowConstraint.cpp - Checks an inner constraint at once ----------===//
//
// A call is often refused for a constraint that lies several templates deep. If
// the callee states that constraint itself, the templates in between can go.
//
//===----------------------------------------------------------------------===//

#include "clang-plugin/passes/DeclarationOrder.h"
#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

/// The constraints in the header of the template that \p Instance was made
/// from, as they read for its arguments.
static std::vector<std::string> constraintsOf(const Index &Ix,
                                              const NamedDecl *Instance) {
  const TemplateArgumentList *Arguments = templateArgumentsOf(Instance);
  const TemplateParameterList *Parameters =
      Ix.patternOf(Instance)->getDescribedTemplateParams();
  if (!Arguments || !Parameters || Arguments->size() != Parameters->size())
    return {};
  Substitution Names;
  for (auto [Parameter, Argument] : zip(*Parameters, Arguments->asArray()))
    if (Parameter->getIdentifier() &&
        (Names[Parameter->getName()] = spell(Ix, Argument)).empty())
      return {};
  std::vector<std::string> Found;
  if (Span Clause = Ix.spanOf(Parameters->getRequiresClause()))
    Found.push_back(substituted(Ix, Clause, Names));
  for (auto [Parameter, Argument] : zip(*Parameters, Arguments->asArray())) {
    const auto *Type = dyn_cast<TemplateTypeParmDecl>(Parameter);
    if (!Type || !Type->getTypeConstraint())
      continue;
    TokenIndex Concept =
        Ix.tokenAt(Type->getTypeConstraint()->getConceptNameLoc());
    std::string Text =
        (Ix.Toks.text({qualifiedName(Ix, Concept).Begin, Concept + 1}) + "<" +
         spell(Ix, Argument))
            .str();
    if (Ix.Toks[Concept + 1] == "<")
      for (Span Item : listAt(Ix, Concept + 1).Items)
        Text += ", " + substituted(Ix, Item, Names);
    Found.push_back(Text + ">");
  }
  return Found;
}

/// Has the constraint at \p Place, which names the class \p Owner that it
/// stands in, ask an earlier concept about that.
static void askConcepts(const Index &Ix, Span Place, const CXXRecordDecl *Owner,
                        UnitSink &Sink) {
  if (llvm::none_of(Ix.referencesTo(Owner), [&](const Reference &Use) {
        return Place.contains(Use.At);
      }))
    return;
  for (const ConceptDecl *Concept : Ix.all<ConceptDecl>())
    if (Concept->getTemplateParameters()->size() == 1 &&
        Concept->getDeclContext()->isTranslationUnit() &&
        extentOf(Ix, Concept).End <= Place.Begin)
      for (StringRef Close : {">", " &>"})
        Sink.replace(Place, Concept->getName() + "<" +
                                Ix.Toks[Ix.nameOf(Owner)] + Close);
}

static Span constraintOf(const Index &Ix, const FunctionDecl *F) {
  const TemplateParameterList *Parameters = F->getDescribedTemplateParams();
  const Expr *InHeader = Parameters ? Parameters->getRequiresClause() : nullptr;
  return Ix.spanOf(InHeader ? InHeader : compat::constraintOf(F));
}

void pma::findBorrowConstraint(const Index &Ix, UnitSink &Sink) {
  // With more, the pairs are too many to try.
  constexpr size_t MaxTokens = 1000, MaxConstraints = 8, MaxConcepts = 3;
  if (Ix.Toks.size() > MaxTokens)
    return;
  if (Ix.all<ConceptDecl>().size() <= MaxConcepts)
    for (const CXXMethodDecl *Method : Ix.all<CXXMethodDecl>())
      askConcepts(Ix, constraintOf(Ix, Method), Method->getParent(), Sink);
  std::vector<std::pair<std::string, const NamedDecl *>> Inner;
  for (const NamedDecl *Instance : Ix.Instances)
    for (const std::string &Text : constraintsOf(Ix, Instance))
      Inner.emplace_back(Text, Ix.patternOf(Instance));
  if (Inner.empty() || Inner.size() > MaxConstraints)
    return;
  DeclarationOrder Order(Ix.Toks);
  for (const FunctionTemplateDecl *Outer : Ix.all<FunctionTemplateDecl>()) {
    Span Place = constraintOf(Ix, Outer->getTemplatedDecl());
    for (const auto &[Text, Owner] : Inner)
      if (Place && Owner != Outer->getTemplatedDecl())
        Sink.add(Order.keep(Sink.rewrite().replace(Place, Text)));
  }
}
