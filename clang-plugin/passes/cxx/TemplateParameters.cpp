//===- TemplateParameters.cpp - Binds template parameters for good --------===//

#include "clang-plugin/passes/DeclarationOrder.h"
#include "clang-plugin/passes/Pass.h"
#include "llvm/ADT/StringExtras.h"
#include <map>

using namespace clang;
using namespace pma;

namespace {

/// For each parameter to delete, by its place, the text that replaces it.
using Binding = std::map<unsigned, std::string>;

using Instances = std::vector<const TemplateArgumentList *>;

} // namespace

static List headerOf(const Index &Ix, const TemplateParameterList *Parameters) {
  return listAt(Ix, Ix.tokenAt(Parameters->getLAngleLoc()));
}

/// Removes the bound items of \p L; or \p IfEmptied, if all parameters are.
static void removeBound(const List &L, const Binding &Bound,
                        const TemplateParameterList *Parameters, Span IfEmptied,
                        Rewrite &R) {
  if (Bound.size() == Parameters->size()) {
    R.removeIfAny(IfEmptied);
    return;
  }
  for (const auto &[Place, Value] : Bound)
    if (Place < L.Items.size())
      R.removeItem(
          {L.Items[Place].Begin, Parameters->getParam(Place)->isParameterPack()
                                     ? L.Items.back().End
                                     : L.Items[Place].End});
}

static void bindDeclaration(const Index &Ix, const Decl *D,
                            const TemplateParameterList *Parameters,
                            const Binding &Bound, Rewrite &R) {
  List Header = headerOf(Ix, Parameters);
  if (!Header.Whole) {
    R.spoil();
    return;
  }
  removeBound(Header, Bound, Parameters,
              {Header.Whole.Begin - 1, Header.Whole.End}, R);
  Span Extent = extentOf(Ix, D);
  for (const auto &[Place, Value] : Bound) {
    if (Place >= Parameters->size())
      continue;
    const NamedDecl *Parameter = Parameters->getParam(Place);
    TokenIndex Name = Ix.nameOf(Parameter);
    for (TokenIndex I = Name + 1; I < Extent.End; ++I) {
      if (Ix.Toks[I] == Ix.Toks[Name] &&
          !Ix.Toks.isAny(I - 1, {".", "->", "::"}))
        R.replace(I, Value);
      else if (Ix.Toks[I] == "..." && Parameter->isParameterPack() &&
               I > Header.Whole.End)
        R.remove(I);
    }
  }
}

/// By the canonical declaration of what each template describes.
static llvm::DenseMap<const Decl *, Instances> instancesOf(const Index &Ix) {
  llvm::DenseMap<const Decl *, Instances> Made;
  for (const NamedDecl *Instance : Ix.Instances)
    if (const TemplateArgumentList *Arguments = templateArgumentsOf(Instance))
      Made[Ix.patternOf(Instance)->getCanonicalDecl()].push_back(Arguments);
  return Made;
}

/// The members of a class template that are defined outside it, each under a
/// template header of its own.
static std::vector<const DeclaratorDecl *>
definedOutside(const TemplateDecl *Template) {
  std::vector<const DeclaratorDecl *> Found;
  const auto *Class =
      dyn_cast_or_null<CXXRecordDecl>(Template->getTemplatedDecl());
  if (!Class || !Class->hasDefinition())
    return Found;
  for (const Decl *Member : childrenOf(Class->getDefinition())) {
    const Decl *Declared =
        Member->getAsFunction() ? Member->getAsFunction() : Member;
    if (const auto *Last =
            dyn_cast<DeclaratorDecl>(Declared->getMostRecentDecl());
        Last && Last->getNumTemplateParameterLists())
      Found.push_back(Last);
  }
  return Found;
}

/// The default of the parameter at \p Place, on whichever declaration has it.
static Span defaultOf(const Index &Ix, const TemplateDecl *Template,
                      size_t Place) {
  for (const Decl *D : Template->redecls()) {
    std::vector<Span> Items =
        headerOf(Ix, cast<TemplateDecl>(D)->getTemplateParameters()).Items;
    if (Place < Items.size())
      if (TokenIndex Equals = Ix.Toks.find(Items[Place], "=");
          Equals != NoToken)
        return {Equals + 1, Items[Place].End};
  }
  return {};
}

static Rewrite bindTemplate(const Index &Ix, const TemplateDecl *Template,
                            const Binding &Bound) {
  const TemplateParameterList *Parameters = Template->getTemplateParameters();
  Rewrite R(Ix.Toks);
  for (const Decl *D : Template->redecls())
    bindDeclaration(Ix, D, cast<TemplateDecl>(D)->getTemplateParameters(),
                    Bound, R);
  for (const DeclaratorDecl *D : definedOutside(Template))
    bindDeclaration(Ix, D, D->getTemplateParameterList(0), Bound, R);
  auto RemoveArguments = [&](TokenIndex Name) {
    if (List Arguments = listAt(Ix, Name + 1); Ix.Toks[Name + 1] == "<")
      removeBound(Arguments, Bound, Parameters, Arguments.Whole, R);
    if (Bound.size() == Parameters->size() && Ix.Toks[Name - 1] == "template")
      R.remove(Name - 1);
  };
  for (const Reference &Use : Ix.referencesTo(Template))
    if (Ix.Toks[Use.At] == Ix.Toks[Ix.tokenAt(Template->getLocation())])
      RemoveArguments(Use.At);
  for (const NamedDecl *Special : Ix.specializationsOf(Template)) {
    if (Bound.size() == Parameters->size())
      R.remove(extentOf(Ix, Special));
    else
      RemoveArguments(Ix.nameOf(Special));
  }
  return R;
}

/// The argument lists that \p Template is used with, as they could be written.
static std::vector<std::vector<std::string>>
argumentListsOf(const Index &Ix, const TemplateDecl *Template,
                const Instances &Made) {
  std::vector<std::vector<std::string>> Lists;
  for (const TemplateArgumentList *Arguments : Made) {
    Lists.emplace_back();
    for (const TemplateArgument &Argument : Arguments->asArray())
      Lists.back().push_back(spell(Ix, Argument));
  }
  // The parameters of another template mean nothing here, unless by luck.
  auto IsOwn = [&](const Reference &Name) {
    return llvm::any_of(
        *Template->getTemplateParameters(), [&](const NamedDecl *Own) {
          return Own->getDeclName() == Name.Target->getDeclName();
        });
  };
  for (const Reference &Use : Ix.referencesTo(Template))
    if (Ix.Toks[Use.At + 1] == "<") {
      Lists.emplace_back();
      for (Span Argument : listAt(Ix, Use.At + 1).Items)
        Lists.back().push_back(llvm::all_of(Ix.parametersIn(Argument), IsOwn)
                                   ? Ix.Toks.text(Argument).str()
                                   : "");
    }
  return Lists;
}

static bool isUsedAsClass(const Index &Ix, const NamedDecl *Parameter) {
  return llvm::any_of(Ix.referencesTo(Parameter), [&](const Reference &Use) {
    return Ix.Toks[Use.At + 1] == "::" || isBase(Ix, {Use.At, Use.At + 1});
  });
}

/// Whether a parameter of \p Concept can go with its arguments. Where a concept
/// constrains a type, its first argument is not written.
static bool hasSpareParameters(const Index &Ix, const TemplateDecl *Concept) {
  size_t Count = Concept->getTemplateParameters()->size();
  return Count > 1 &&
         llvm::all_of(Ix.referencesTo(Concept), [&](const Reference &Use) {
           return Ix.Toks[Use.At + 1] == "<" &&
                  listAt(Ix, Use.At + 1).Items.size() >= Count;
         });
}

/// Such a template has to keep its parameters.
static bool isPassedAsArgument(const Index &Ix, const TemplateDecl *Template) {
  return isa<ClassTemplateDecl, TypeAliasTemplateDecl>(Template) &&
         llvm::any_of(Ix.referencesTo(Template), [&](const Reference &Use) {
           return Use.From == Reference::Written &&
                  isa<TemplateDecl>(Use.Target) &&
                  Ix.Toks.isAny(Use.At + 1, {",", ">"});
         });
}

void pma::findTemplateParameters(const Index &Ix, UnitSink &Sink) {
  constexpr size_t MaxValues = 3;
  DeclarationOrder Order(Ix.Toks);
  llvm::DenseMap<const Decl *, Instances> Families = instancesOf(Ix);
  for (const TemplateDecl *Template : Ix.all<TemplateDecl>()) {
    if (Template != Template->getMostRecentDecl() ||
        isPassedAsArgument(Ix, Template) ||
        !(isa<ConceptDecl>(Template) ? hasSpareParameters(Ix, Template)
                                     : bool(Template->getTemplatedDecl())))
      continue;
    const Instances &Made =
        Families[Ix.patternOf(Template)->getCanonicalDecl()];
    std::vector<std::vector<std::string>> Lists =
        argumentListsOf(Ix, Template, Made);
    Binding All;
    for (auto [Place, Parameter] :
         enumerate(*Template->getTemplateParameters())) {
      std::vector<std::string> Values;
      if (Span Default = defaultOf(Ix, Template, Place))
        Values.push_back(Ix.Toks.text(Default).str());
      for (const std::vector<std::string> &L : Lists)
        if (Place < L.size() && !L[Place].empty() &&
            Values.size() < MaxValues &&
            !llvm::is_contained(Values, L[Place]) &&
            !llvm::is_contained(llvm::split(L[Place], ' '),
                                Ix.Toks[Ix.nameOf(Parameter)]))
          Values.push_back(L[Place]);
      // Without a use, any value gives the same text.
      if (Ix.referencesTo(Parameter).empty() &&
          Template == Template->getCanonicalDecl())
        Values.clear();
      if (Values.empty() || (!isa<TemplateTemplateParmDecl>(Parameter) &&
                             !isUsedAsClass(Ix, Parameter)))
        Values.emplace_back(isa<TemplateTypeParmDecl>(Parameter) ? "int" : "0");
      // With fewer arguments, specializations would coincide.
      if (Ix.specializationsOf(Template).size() < 2)
        for (const std::string &Value : Values)
          Sink.add(Order.keep(bindTemplate(Ix, Template, {{Place, Value}})));
      All[Place] = Values.front();
    }
    if (!isa<ConceptDecl>(Template))
      Sink.add(Order.keep(bindTemplate(Ix, Template, All)));
  }
}
