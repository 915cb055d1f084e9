//===- Classes.cpp - Simpler class hierarchies ----------------------------===//

#include "clang-plugin/passes/Pass.h"
#include "llvm/ADT/MapVector.h"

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

namespace {

/// One class deriving from another.
struct Derivation {
  const CXXRecordDecl *Class, *Base;
  /// The base as it is listed.
  Span Place;
  /// The base's template parameters, and its name.
  Substitution Names;
};

} // namespace

static std::optional<Derivation>
derivationOf(const Index &Ix, const CXXRecordDecl *Class,
             const CXXBaseSpecifier &Specifier) {
  Derivation D{Class, patternOfBase(Ix, Specifier),
               Ix.spanOf(Specifier.getSourceRange())};
  if (!D.Base || D.Base == Class || !D.Place || !interiorOf(Ix, Class).Begin)
    return std::nullopt;
  if (const TemplateParameterList *Parameters =
          D.Base->getDescribedTemplateParams())
    D.Names =
        bindArguments(Ix, Parameters,
                      listAt(Ix, Ix.Toks.openingAngle(D.Place.End - 1)).Items);
  return D;
}

/// Replaces the base by its own bases.
static void skipBase(const Index &Ix, const Derivation &D, Rewrite &R) {
  if (Span Inherited = basesOf(Ix, D.Base))
    R.replace(D.Place, substituted(Ix, Inherited, D.Names));
  else
    R.removeClause(D.Place);
}

/// Whether \p Class has a member that would clash with \p Inherited.
static bool hides(const CXXRecordDecl *Class, const Decl *Inherited) {
  const auto *Named = dyn_cast<NamedDecl>(Inherited);
  const FunctionDecl *F = Inherited->getAsFunction();
  return Named && llvm::any_of(childrenOf(Class), [&](const Decl *Member) {
           const FunctionDecl *Own = Member->getAsFunction();
           if (isa_and_nonnull<CXXConstructorDecl, CXXDestructorDecl>(F))
             return Own && Own->getKind() == F->getKind();
           return isa<NamedDecl>(Member) &&
                  cast<NamedDecl>(Member)->getDeclName() ==
                      Named->getDeclName() &&
                  !isa<UsingDecl, UnresolvedUsingValueDecl>(Member) &&
                  (!F || !Own || Own->getNumParams() == F->getNumParams());
         });
}

/// Copies the base's members into the class, which then does without it.
static void takeMembers(const Index &Ix, Derivation D, Rewrite &R) {
  skipBase(Ix, D, R);
  D.Names[D.Base->getName()] = D.Class->getName();
  std::string Members;
  for (const Decl *Member : childrenOf(D.Base))
    if (Span Extent = extentOf(Ix, Member);
        !hides(D.Class, Member) &&
        !StringRef(Members).ends_with(substituted(Ix, Extent, D.Names)))
      Members += substituted(Ix, Extent, D.Names);
  R.insertAfter(interiorOf(Ix, D.Class).Begin - 1, Members);
  for (const Decl *Member : childrenOf(D.Class)) {
    if (isa<UsingDecl, UnresolvedUsingValueDecl, UnresolvedUsingTypenameDecl>(
            Member) &&
        !D.Base->getNumBases())
      R.remove(extentOf(Ix, Member));
    if (const auto *C =
            dyn_cast_or_null<CXXConstructorDecl>(Member->getAsFunction()))
      for (const CXXCtorInitializer *Init : C->inits())
        if (Init->isWritten() && Init->isBaseInitializer() &&
            D.Class->getNumBases() == 1)
          R.removeClause(Ix.spanOf(Init->getSourceRange()));
  }
}

/// Whether the class is its base's first argument.
static bool isRecurring(const Index &Ix, const Derivation &D) {
  return Ix.Toks[Ix.Toks.openingAngle(D.Place.End - 1) + 1] ==
         D.Class->getName();
}

/// Merges a base into all classes that derive from it. This takes a layer off
/// the curiously recurring pattern, whose parameter is bound on the way.
static void absorb(const Index &Ix, ArrayRef<Derivation> All, UnitSink &Sink) {
  const CXXRecordDecl *Base = All.front().Base;
  Rewrite R = Sink.rewrite();
  removeEntity(Ix, Base, R);
  for (const Derivation &D : All) {
    // A base that is named by an alias cannot go.
    if (!Base->getIdentifier() || !D.Class->getIdentifier() ||
        Ix.Toks.find(D.Place, Base->getName()) == NoToken)
      return;
    takeMembers(Ix, D, R);
  }
  for (const Reference &Use : Ix.referencesTo(Base)) {
    const Derivation *Around = llvm::find_if(All, [&](const Derivation &D) {
      return extentOf(Ix, D.Class).contains(Use.At);
    });
    Span Name{Use.At, qualifiedName(Ix, Use.At).End};
    // `Base<Derived>` is `Derived`, wherever it stands.
    if (Around != All.end())
      R.replace(Name, Around->Class->getName());
    else if (std::vector<Span> Arguments = listAt(Ix, Use.At + 1).Items;
             !Arguments.empty() && Ix.Toks[Use.At + 1] == "<" &&
             isRecurring(Ix, All.front()))
      R.replace(Name, Ix.Toks.text(Arguments.front()));
    else
      R.replace(All.front().Class->getDescribedTemplate()
                    ? Span{Use.At, Use.At + 1}
                    : Name,
                All.front().Class->getName());
  }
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
  llvm::MapVector<const CXXRecordDecl *, std::vector<Derivation>> Derived;
  for (const CXXRecordDecl *Class : Ix.all<CXXRecordDecl>()) {
    if (!Class->isThisDeclarationADefinition())
      continue;
    makeStruct(Ix, Class, Sink);
    for (const CXXBaseSpecifier &Base : Class->bases())
      if (std::optional<Derivation> D = derivationOf(Ix, Class, Base)) {
        Rewrite R = Sink.rewrite();
        skipBase(Ix, *D, R);
        if (D->Base->getNumBases())
          Sink.add(R);
        Derived[D->Base].push_back(std::move(*D));
      }
    if (Class->getNumBases() == 1 && !Ix.referencesTo(Class).empty() &&
        membersUsedOutside(Ix, Class).empty() &&
        !Ix.spanOf(Class->bases_begin()->getSourceRange())
             .contains(Ix.referencesTo(Class).front().At))
      replaceByBase(Ix, Class, Sink);
  }
  for (const auto &[Base, All] : Derived)
    absorb(Ix, All, Sink);
}
