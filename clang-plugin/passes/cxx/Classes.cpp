//===- Classes.cpp - Simpler class hierarchies ----------------------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

static const CXXRecordDecl *patternOfBase(const Index &Ix,
                                          const CXXBaseSpecifier &Base) {
  const NamedDecl *Named = Base.getType()->getAsCXXRecordDecl();
  if (const auto *Id = Base.getType()->getAs<TemplateSpecializationType>();
      Id && !Named)
    Named = Id->getTemplateName().getAsTemplateDecl();
  const auto *Class =
      dyn_cast_or_null<CXXRecordDecl>(Named ? Ix.patternOf(Named) : nullptr);
  return Class ? Class->getDefinition() : nullptr;
}

static Span basesOf(const Index &Ix, const CXXRecordDecl *Class) {
  return Class->getNumBases()
             ? Ix.spanOf({Class->bases_begin()->getBeginLoc(),
                          std::prev(Class->bases_end())->getEndLoc()})
             : Span();
}

/// Replaces a base by its own bases, with or without taking over its members.
static void absorb(const Index &Ix, const CXXRecordDecl *Class,
                   const CXXBaseSpecifier &Specifier, UnitSink &Sink) {
  const CXXRecordDecl *Base = patternOfBase(Ix, Specifier);
  Span Place = Ix.spanOf(Specifier.getSourceRange()),
       Interior = interiorOf(Ix, Class);
  if (!Base || Base == Class || !Place || !Interior.Begin)
    return;
  Substitution Names;
  if (const TemplateParameterList *Parameters =
          Base->getDescribedTemplateParams())
    Names = bindArguments(
        Ix, Parameters, listAt(Ix, Ix.Toks.openingAngle(Place.End - 1)).Items);
  Rewrite R = Sink.rewrite();
  if (Span Inherited = basesOf(Ix, Base))
    Sink.add(R.replace(Place, substituted(Ix, Inherited, Names)));
  else
    R.removeClause(Place);
  // A base that is named by an alias, or that others derive from, cannot go.
  auto IsBaseOfOther = [&](const Reference &Use) {
    TokenIndex Start = qualifiedName(Ix, Use.At).Begin;
    return Use.At < Place.Begin &&
           Ix.Toks.isAny(Start - 1, {":", "public", "protected", "private"});
  };
  if (!Base->getIdentifier() || !Class->getIdentifier() ||
      Ix.Toks.find(Place, Base->getName()) == NoToken ||
      llvm::any_of(Ix.referencesTo(Base), IsBaseOfOther))
    return;
  Names[Base->getName()] = Class->getName();
  R.insertAfter(Interior.Begin - 1,
                substituted(Ix, interiorOf(Ix, Base), Names));
  removeEntity(Ix, Base, R);
  for (const Reference &Use : Ix.referencesTo(Base))
    R.replace(Use.At, Class->getName());
  Sink.add(R);
}

/// Uses the only base wherever the class was used.
static void replaceByBase(const Index &Ix, const CXXRecordDecl *Class,
                          UnitSink &Sink) {
  Span Base = Ix.spanOf(
      Class->bases_begin()->getTypeSourceInfo()->getTypeLoc().getSourceRange());
  Rewrite R = Sink.rewrite();
  removeEntity(Ix, Class, R);
  for (const Reference &Use : Ix.referencesTo(Class)) {
    Substitution Names;
    if (const TemplateParameterList *Parameters =
            Class->getDescribedTemplateParams())
      Names = bindArguments(Ix, Parameters, listAt(Ix, Use.At + 1).Items);
    R.replace({Use.At, qualifiedName(Ix, Use.At).End},
              substituted(Ix, Base, Names));
  }
  Sink.add(R);
}

static void makeStruct(const Index &Ix, const CXXRecordDecl *Class,
                       UnitSink &Sink) {
  Rewrite R = Sink.rewrite();
  if (TokenIndex Keyword = Ix.tokenAt(Class->getInnerLocStart());
      Ix.Toks[Keyword] == "class")
    R.replace(Keyword, "struct");
  for (const Decl *Member : childrenOf(Class))
    if (isa<AccessSpecDecl>(Member) ||
        (isa<FriendDecl>(Member) && cast<FriendDecl>(Member)->getFriendType()))
      R.remove(extentOf(Ix, Member));
  for (const CXXBaseSpecifier &Base : Class->bases())
    if (Base.getAccessSpecifierAsWritten() != AS_none && !Base.isVirtual())
      R.remove(Ix.spanOf(Base.getBeginLoc()));
  Sink.add(R);
}

void pma::findClasses(const Index &Ix, UnitSink &Sink) {
  for (const CXXRecordDecl *Class : Ix.all<CXXRecordDecl>()) {
    if (!Class->isThisDeclarationADefinition())
      continue;
    makeStruct(Ix, Class, Sink);
    for (const CXXBaseSpecifier &Base : Class->bases())
      absorb(Ix, Class, Base, Sink);
    if (Class->getNumBases() == 1 && !Ix.referencesTo(Class).empty())
      replaceByBase(Ix, Class, Sink);
  }
}
