//===- LinkDeclarations.cpp - What a declaration needs unnamed ------------===//

#include "clang-plugin/index/Dependencies.h"
#include "clang-plugin/index/Linker.h"

using namespace clang;
using namespace pma;

bool pma::isRoot(const Decl *D) {
  if (isa<ObjCMethodDecl>(D))
    return D->hasBody();
  if (D->isTemplated() ||
      !D->getLexicalDeclContext()->getRedeclContext()->isFileContext())
    return false;
  if (const auto *F = dyn_cast<FunctionDecl>(D))
    return F->doesThisDeclarationHaveABody() && !F->isInlined() &&
           F->getStorageClass() != SC_Static;
  const auto *V = dyn_cast<VarDecl>(D);
  return V && V->isFileVarDecl() && V->hasInit() && !V->isInline() &&
         V->getStorageClass() != SC_Static && !V->getType().isConstQualified();
}

bool Linker::staysWithClass(const Decl *D) const {
  if (const auto *Friend = dyn_cast<FriendDecl>(D)) {
    const NamedDecl *Named = Friend->getFriendDecl();
    if (!Named || !Named->getAsFunction() || isReferenced(Named))
      return true;
    auto Namesakes = Globals.find(Toks[Ix.nameOf(Named)]);
    return Namesakes != Globals.end() &&
           any_of(Namesakes->second,
                  [&](const NamedDecl *F) { return isReferenced(F); });
  }
  const auto *Named = dyn_cast<NamedDecl>(D);
  if (!Named || isa<FieldDecl, UsingEnumDecl>(D))
    return Named;
  if (isa<UsingDecl, UnresolvedUsingValueDecl>(D))
    return !Named->getIdentifier() ||
           DependentNames.contains(Named->getName()) ||
           NamesInHoles.contains(Named->getName());
  if (const auto *Method = dyn_cast<CXXMethodDecl>(D))
    // Special members that nothing calls still decide what traits say.
    if (Method->isVirtual() || Method->isDeleted() ||
        Method->isExplicitlyDefaulted() || isa<CXXDestructorDecl>(D))
      return true;
  // A literal type stays one only while it has such a constructor.
  auto MakesLiteral = [](const Decl *Member) {
    const auto *C =
        dyn_cast_or_null<CXXConstructorDecl>(Member->getAsFunction());
    return C && !C->isImplicit() && C->isConstexpr() &&
           !C->isCopyOrMoveConstructor();
  };
  if (auto Members = D->getLexicalDeclContext()->decls();
      MakesLiteral(D) &&
      llvm::find_if(Members, MakesLiteral) == llvm::find(Members, D))
    return true;
  if (!Named->getIdentifier())
    return isa<TagDecl>(D) ? !isa<EnumDecl>(D) : isReferenced(Named);
  if (NamesInHoles.contains(Named->getName()))
    return true;
  // Clang does not mark templates of types as referenced.
  return DependentNames.contains(Named->getName()) &&
         (isReferenced(Named) ||
          isa<TypeAliasTemplateDecl, ClassTemplateDecl>(D));
}

void Linker::linkRedeclaration(const NamedDecl *D) {
  const Decl *First = D->getCanonicalDecl();
  if (D->isOutOfLine() && !D->getFriendObjectKind()) {
    Sink.need(at(D), at(First));
    if (isa<VarDecl>(D))
      Sink.use(at(First), at(D));
  }
  // Default arguments, and `inline` on a namespace, are said only once.
  bool SaysMore = isa<NamespaceDecl>(D) && cast<NamespaceDecl>(D)->isInline();
  for (const Decl *Earlier = D->getPreviousDecl(); Earlier;
       Earlier = Earlier->getPreviousDecl()) {
    if (isa<NamespaceDecl>(D))
      break;
    if (Span Extent = extentOf(Ix, Earlier); !isa<VarDecl>(D))
      for (TokenIndex I = Extent.Begin; I < Extent.End && Toks[I] != "{"; ++I)
        if (Toks[I] == "=")
          Sink.need(at(D), at(Earlier));
  }
  if (SaysMore)
    Sink.need(at(D), at(First));
}

void Linker::linkSpecialization(const NamedDecl *D,
                                const TemplateDecl *Primary) {
  const NamedDecl *Pattern = Ix.patternOf(Primary);
  linkReference(at(D), Pattern);
  // Nothing records that a trait was looked at, unless through a member.
  bool Matters = isReferenced(D) || Targets.contains(D->getCanonicalDecl());
  if (const auto *Class = dyn_cast<CXXRecordDecl>(D))
    Matters =
        !isa<ClassTemplatePartialSpecializationDecl>(D) &&
        (Matters || all_of(Class->decls(), std::mem_fn(&Decl::isImplicit)) ||
         any_of(Class->decls(), [&](const Decl *Member) {
           return !Member->isImplicit() && isa<NamedDecl>(Member) &&
                  (isa<EnumDecl, TypeAliasTemplateDecl, ClassTemplateDecl>(
                       Member) ||
                   isReferenced(cast<NamedDecl>(Member)));
         }));
  if (Matters)
    for (const Decl *Redeclaration : Pattern->redecls())
      Sink.use(at(Redeclaration), at(D));
}

/// `template <> void C<int>::f() {}` needs the member of the template, and
/// takes its place.
void Linker::linkMemberSpecialization(const NamedDecl *D) {
  const MemberSpecializationInfo *Info = nullptr;
  if (const auto *F = dyn_cast<FunctionDecl>(D))
    Info = F->getMemberSpecializationInfo();
  else if (const auto *V = dyn_cast<VarDecl>(D))
    Info = V->getMemberSpecializationInfo();
  else if (const auto *Class = dyn_cast<CXXRecordDecl>(D))
    Info = Class->getMemberSpecializationInfo();
  if (!Info || !Info->isExplicitSpecialization())
    return;
  TokenIndex Member = at(Info->getInstantiatedFrom()->getCanonicalDecl());
  Sink.need(at(D), Member);
  if (D->isReferenced())
    Sink.use(Member, at(D));
}

bool Linker::hasMembersInUse(const CXXRecordDecl *Class) {
  if (!Class || !Class->hasDefinition())
    return false;
  Class = Class->getDefinition();
  if (auto [Entry, IsNew] = MembersInUse.try_emplace(Class); !IsNew)
    return Entry->second;
  auto IsInUse = [](const Decl *Member) {
    if (const auto *Enum = dyn_cast<EnumDecl>(Member))
      return any_of(Enum->enumerators(), std::mem_fn(&Decl::isReferenced));
    return !Member->isImplicit() && Member->isReferenced() &&
           !isa<CXXConstructorDecl, CXXDestructorDecl>(Member);
  };
  bool InUse = any_of(Class->decls(), IsInUse) ||
               any_of(Class->bases(), [&](const CXXBaseSpecifier &Base) {
                 return hasMembersInUse(Base.getType()->getAsCXXRecordDecl());
               });
  return MembersInUse[Class] = InUse;
}

/// Nothing records through which class a member was found, so a base is taken
/// to be needed while any of its members is in use.
void Linker::linkBases(const CXXRecordDecl *Class) {
  if (Class->isThisDeclarationADefinition())
    for (const CXXBaseSpecifier &Base : Class->bases())
      if (hasMembersInUse(Base.getType()->getAsCXXRecordDecl()))
        Sink.need(at(Ix.patternOf(Class)), Ix.tokenAt(Base.getBeginLoc()));
}

/// Nothing records that `friend class C;` found C through a using-declaration.
void Linker::linkFriendClass(const FriendDecl *Friend) {
  const TypeSourceInfo *Type = Friend->getFriendType();
  Span Name = Type ? Ix.spanOf(Type->getTypeLoc().getSourceRange()) : Span();
  if (auto Found = Globals.find(Toks[Name.End - 1]);
      Name && Found != Globals.end())
    for (const NamedDecl *D : Found->second)
      if (isa<UsingDecl>(D))
        Sink.use(Name.Begin, at(D));
}

void Linker::linkDeclaration(const Decl *D) {
  if (isRoot(D)) {
    Sink.root(at(D));
    if (const auto *F = dyn_cast<FunctionDecl>(D))
      Sink.use(at(D), bodyOf(F));
  }
  if (const auto *Class = dyn_cast<RecordDecl>(D->getLexicalDeclContext());
      Class && !D->isTemplateParameter() && staysWithClass(D)) {
    Sink.use(at(Class), at(D));
    // In a template, that is up to the instances. After `extern template` they
    // have no virtual bodies, so nothing tells what those would need.
    if (const auto *Method = dyn_cast<CXXMethodDecl>(D))
      if ((Method->isVirtual() && !Method->isTemplated()) ||
          (isa<CXXDestructorDecl>(D) && isReferenced(Method)))
        linkDefinition(at(D), Method);
  }
  if (const auto *Friend = dyn_cast<FriendDecl>(D))
    linkFriendClass(Friend);
  const auto *Named = dyn_cast<NamedDecl>(D);
  // In a template, a friend is not tied to the declaration that it names.
  if (Named && D->getFriendObjectKind() && Toks[at(D) - 1] == "::")
    mention(at(D), Toks[at(D)], /*InHole=*/true);
  if (!Named || isa<TemplateDecl>(D))
    return;
  linkRedeclaration(Named);
  linkMemberSpecialization(Named);
  if (const auto *Class = dyn_cast<CXXRecordDecl>(D))
    linkBases(Class);
  if (const auto *F = dyn_cast<FunctionDecl>(D); F && !F->isTemplated())
    linkEvaluation(F);
  if (isa<CXXMethodDecl>(D) && D->isReferenced() && !D->isTemplated())
    linkDefaulted(cast<CXXMethodDecl>(D));
  if (const auto *Class = dyn_cast<ClassTemplateSpecializationDecl>(D))
    linkSpecialization(Class, Class->getSpecializedTemplate());
  else if (const auto *Variable = dyn_cast<VarTemplateSpecializationDecl>(D))
    linkSpecialization(Variable, Variable->getSpecializedTemplate());
  else if (const auto *Guide = dyn_cast<CXXDeductionGuideDecl>(D)) {
    linkReference(at(D), Guide->getDeducedTemplate());
    const NamedDecl *Class = Ix.patternOf(Guide->getDeducedTemplate());
    if (Constructed.contains(Class->getCanonicalDecl()))
      Sink.use(at(Class), at(D));
  } else if (const auto *F = dyn_cast<FunctionDecl>(D);
             F && F->getPrimaryTemplate())
    Sink.need(at(D), at(F->getPrimaryTemplate()));
  if (const auto *Enumerator = dyn_cast<EnumConstantDecl>(D))
    if (const auto *Class =
            dyn_cast<RecordDecl>(D->getDeclContext()->getParent());
        Class && staysWithClass(Enumerator))
      Sink.use(at(Class), at(D));
  if (Named->getIdentifier() && Named->getName() == "initializer_list" &&
      isa<CXXRecordDecl>(D))
    Sink.root(at(D));
}

/// A body may have been needed for a value or a type that is not in the AST.
void Linker::linkEvaluation(const FunctionDecl *F) {
  if (F->isReferenced() && F->isDefined() &&
      (F->isConstexpr() || F->getDeclaredReturnType()->getContainedAutoType()))
    if (const auto *Pattern = dyn_cast<FunctionDecl>(Ix.patternOf(F)))
      linkDefinition(at(Pattern->getFirstDecl()), F);
}

namespace {
/// Overload resolution may choose a copy in the place of a move.
enum class SpecialKind : uint8_t { Construction, Copy, Assignment };
} // namespace

static std::optional<SpecialKind> specialKindOf(const CXXMethodDecl *Method) {
  const auto *Constructor = dyn_cast<CXXConstructorDecl>(Method);
  if (Constructor && Constructor->isDefaultConstructor())
    return SpecialKind::Construction;
  if (Constructor && Constructor->isCopyOrMoveConstructor())
    return SpecialKind::Copy;
  if (Method->isCopyAssignmentOperator() || Method->isMoveAssignmentOperator())
    return SpecialKind::Assignment;
  return std::nullopt;
}

/// A defaulted member that only a trait or a constraint has asked about gets no
/// body. Whether it is deleted still depends on those of the bases and fields.
void Linker::linkDefaulted(const CXXMethodDecl *Method) {
  const auto Kind = specialKindOf(Method);
  if (!Kind || !Method->isDefaulted() || Method->isTrivial() ||
      Method->hasBody() || !Linked.insert({NoToken, Method}).second)
    return;
  SmallVector<QualType> Parts;
  for (const CXXBaseSpecifier &Base : Method->getParent()->bases())
    Parts.push_back(Base.getType());
  for (const FieldDecl *Field : Method->getParent()->fields())
    Parts.push_back(Ix.Ctx.getBaseElementType(Field->getType()));
  for (QualType Type : Parts)
    if (const CXXRecordDecl *Part = Type->getAsCXXRecordDecl())
      for (const CXXMethodDecl *Own : Part->methods())
        if (specialKindOf(Own) == Kind) {
          if (!Own->isImplicit())
            Sink.use(at(Ix.patternOf(Part)),
                     at(Ix.patternOf(Own)->getCanonicalDecl()));
          linkDefaulted(Own);
        }
}

/// A template keeps the definition or specialization that it was made from.
void Linker::linkInstance(const NamedDecl *D) {
  if (isa<CXXMethodDecl>(D) && D->isReferenced())
    linkDefaulted(cast<CXXMethodDecl>(D));
  if (const auto *F = dyn_cast<FunctionDecl>(D); F && !F->isImplicit()) {
    // With a dependent base, only the instance knows that it overrides.
    if (const auto *Method = dyn_cast<CXXMethodDecl>(F);
        Method && Method->isVirtual()) {
      const Decl *Member = Ix.patternOf(F)->getCanonicalDecl();
      Sink.use(at(cast<Decl>(Member->getLexicalDeclContext())), at(Member));
      if (F->isDefined())
        linkDefinition(at(Member), F);
    }
    // One error leaves nothing of an instance's body.
    if (const FunctionDecl *Pattern = F->getTemplateInstantiationPattern();
        F->isInvalidDecl() && Pattern && bodyOf(Pattern) != NoToken &&
        Linked.insert({NoToken, Pattern}).second)
      linkMasked(Ix.spanOf(Pattern->getBody()));
    return linkEvaluation(F);
  }
  if (const auto *Class = dyn_cast<CXXRecordDecl>(D))
    linkBases(Class);
  const TemplateDecl *Primary = nullptr;
  if (const auto *Class = dyn_cast<ClassTemplateSpecializationDecl>(D))
    Primary =
        Class->hasDefinition() ? Class->getSpecializedTemplate() : nullptr;
  else if (const auto *Variable = dyn_cast<VarTemplateSpecializationDecl>(D))
    Primary = Variable->getSpecializedTemplate();
  if (!Primary)
    return;
  const NamedDecl *Source = Ix.patternOf(D);
  if (Linked.insert({NoToken, Source}).second)
    for (const Decl *Redeclaration : Ix.patternOf(Primary)->redecls())
      if (!Redeclaration->getFriendObjectKind())
        Sink.use(at(Redeclaration), at(Source));
}
