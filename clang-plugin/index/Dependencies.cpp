//===- Dependencies.cpp - References, and what is needed unnamed ----------===//
//
// The AST does not keep everything that the compiler looked at: substitution
// into default arguments, aliases and constraints leaves only a "referenced"
// mark, and code that Clang rejected leaves nothing. For those, names stand in
// for references, as uses, which the search is free to doubt.
//
//===----------------------------------------------------------------------===//

#include "clang-plugin/index/Dependencies.h"
#include "clang-plugin/index/Syntax.h"
#include "llvm/ADT/StringSet.h"

using namespace clang;
using namespace pma;

namespace {

class Linker {
public:
  Linker(const Index &Ix, UnitSink &Sink)
      : Ix(Ix), Toks(Ix.Toks), Sink(Sink), Resolved(Toks.size()),
        Overloaded(Toks.size()), InBody(Toks.size()) {}

  void run() {
    survey();
    for (size_t I = 0; I < Ix.References.size();)
      I += linkReferences(ArrayRef(Ix.References).drop_front(I));
    linkNames();
    for (const Decl *D : Ix.Decls)
      if (!isa<TranslationUnitDecl>(D))
        linkDeclaration(D);
    for (const NamedDecl *D : Ix.Instances)
      linkInstance(D);
  }

private:
  TokenIndex at(const Decl *D) const { return Ix.tokenAt(D->getLocation()); }
  TokenIndex bodyOf(const FunctionDecl *F) const {
    return F->doesThisDeclarationHaveABody() && F->getBody()
               ? Ix.tokenAt(F->getBody()->getEndLoc())
               : NoToken;
  }
  bool isReferenced(const NamedDecl *D) const {
    return Referenced.contains(Ix.patternOf(D)->getCanonicalDecl());
  }

  void survey();
  size_t linkReferences(ArrayRef<Reference> Rest);
  void linkReference(TokenIndex From, const NamedDecl *Target);
  void linkDefinition(TokenIndex From, const FunctionDecl *Callee);
  void linkNames();
  const CXXRecordDecl *classBehind(const NamedDecl *Type) const;
  void linkConstructors(TokenIndex From, const NamedDecl *Type);
  void mention(TokenIndex From, StringRef Name, bool InHole);
  void linkDeclaration(const Decl *D);
  void linkRedeclaration(const NamedDecl *D);
  void linkSpecialization(const NamedDecl *D, const TemplateDecl *Primary);
  bool staysWithClass(const Decl *D) const;
  void linkEvaluation(const FunctionDecl *F);
  void linkInstance(const NamedDecl *D);

  const Index &Ix;
  const Tokens &Toks;
  UnitSink &Sink;
  llvm::BitVector Resolved, Overloaded, InBody;
  llvm::DenseSet<const Decl *> Referenced, Targets;
  /// Classes whose deduction guides may be consulted.
  llvm::DenseSet<const Decl *> Constructed;
  llvm::DenseSet<std::pair<TokenIndex, const Decl *>> Linked;
  /// What each name could mean outside classes and functions.
  llvm::StringMap<SmallVector<const NamedDecl *, 1>> Globals;
  llvm::StringMap<SmallVector<const FieldDecl *, 1>> Fields;
  /// Names that only an instantiation can resolve, and that none could.
  llvm::StringSet<> DependentNames, NamesInHoles;
  llvm::StringSet<> Namespaces;
};

} // namespace

void Linker::survey() {
  auto Note = [&](const NamedDecl *D) {
    if (D->isReferenced() && !(D->isImplicit() && isa<CXXMethodDecl>(D)))
      Referenced.insert(Ix.patternOf(D)->getCanonicalDecl());
  };
  for (const NamedDecl *D : Ix.Instances)
    Note(D);
  for (const TemplateDecl *Template : Ix.Deduced)
    if (const CXXRecordDecl *Class = classBehind(Ix.patternOf(Template)))
      Constructed.insert(Class->getCanonicalDecl());
  for (const NamedDecl *D : Ix.all<NamedDecl>()) {
    Note(D);
    TokenIndex Name = at(D);
    if (Name == NoToken)
      continue;
    Resolved.set(Name);
    if (const auto *Field = dyn_cast<FieldDecl>(D))
      Fields[Toks[Name]].push_back(Field);
    if (isa<NamespaceDecl>(D))
      Namespaces.insert(Toks[Name]);
    if (D->getDeclContext()->getRedeclContext()->isFileContext() &&
        !isa<ParmVarDecl, NamespaceDecl>(D) && !D->isTemplateParameter() &&
        Ix.patternOf(D) == D)
      Globals[Toks[Name]].push_back(D);
    if (const auto *F = dyn_cast<FunctionDecl>(D); F && bodyOf(F) != NoToken)
      if (Span Body = Ix.spanOf(F->getBody()))
        InBody.set(Body.Begin, Body.End);
  }
}

/// Links the references of one token, and returns how many those were.
size_t Linker::linkReferences(ArrayRef<Reference> Rest) {
  const Reference &First = Rest.front();
  if (First.From != Reference::Possible) {
    if (First.From == Reference::Written)
      Resolved.set(First.At);
    linkReference(First.At, First.Target);
    return 1;
  }
  ArrayRef<Reference> Set = Rest.take_while([&](const Reference &R) {
    return R.At == First.At && R.From == Reference::Possible;
  });
  if (First.E ? !isa<OverloadExpr>(First.E)
              : Toks[First.At - 1] == "::" && !Resolved[First.At])
    return Set.size();
  Overloaded.set(First.At);
  // Lookup must find something, even if nothing is ever instantiated.
  const Reference *Used =
      find_if(Set, [&](const Reference &R) { return isReferenced(R.Target); });
  const NamedDecl *Found = (Used == Set.end() ? First : *Used).Target;
  Sink.need(First.At, at(Ix.patternOf(Found)));
  if (!InBody[First.At])
    for (const Reference &R : Set)
      if (isReferenced(R.Target))
        Sink.use(First.At, at(Ix.patternOf(R.Target)));
  return Set.size();
}

void Linker::linkReference(TokenIndex From, const NamedDecl *Target) {
  const NamedDecl *Pattern = Ix.patternOf(Target);
  if (at(Pattern) == NoToken && !Pattern->getPreviousDecl())
    return;
  if (const auto *F = dyn_cast<FunctionDecl>(Target);
      F && F->isDefined() && !F->isTemplated())
    linkDefinition(From, F);
  if (!Linked.insert({From, Pattern}).second)
    return;
  Targets.insert(Pattern->getCanonicalDecl());
  if (isa<NamespaceDecl>(Pattern))
    return Sink.need(From, at(Pattern->getCanonicalDecl()));

  // The nearest declaration before the use will do; failing that, any.
  TokenIndex Nearest = NoToken;
  for (const Decl *D : Pattern->redecls())
    if (TokenIndex At = at(D); At <= From && !D->getFriendObjectKind() &&
                               !D->isOutOfLine() && !D->isImplicit() &&
                               (Nearest == NoToken || At > Nearest))
      Nearest = At;
  Sink.need(From, Nearest == NoToken ? at(Pattern) : Nearest);
  if (const auto *Tag = dyn_cast<TagDecl>(Pattern); Tag && Tag->getDefinition())
    Sink.use(From, at(Tag->getDefinition()));
  if (isa<VarDecl>(Pattern))
    for (const Decl *D : Pattern->redecls())
      if (cast<VarDecl>(D)->isThisDeclarationADefinition())
        Sink.use(From, at(D));
}

void Linker::linkDefinition(TokenIndex From, const FunctionDecl *Callee) {
  const auto *Pattern = dyn_cast<FunctionDecl>(Ix.patternOf(Callee));
  const FunctionDecl *Definition = Pattern ? Pattern->getDefinition() : nullptr;
  if (!Definition)
    return;
  TokenIndex Body = bodyOf(Definition);
  if (Definition->getDeclaredReturnType()->getContainedAutoType())
    Sink.need(From, Body);
  else
    Sink.use(From, Body == NoToken ? at(Definition) : Body);
}

/// Names that the compiler looks up by itself when it meets \p Token.
static StringRef namesImpliedBy(StringRef Token) {
  if (Token == "<=>")
    return "strong_ordering weak_ordering partial_ordering less equal "
           "equivalent greater unordered";
  if (Token == "typeid")
    return "type_info";
  if (Token == "__builtin_source_location")
    return "source_location __impl";
  if (Token == "co_await" || Token == "co_yield" || Token == "co_return")
    return "coroutine_traits coroutine_handle promise_type from_address";
  return "";
}

const CXXRecordDecl *Linker::classBehind(const NamedDecl *Type) const {
  if (const auto *Alias = dyn_cast<TypedefNameDecl>(Type)) {
    QualType Meaning = Alias->getUnderlyingType().getCanonicalType();
    const auto *Id = Meaning->getAs<TemplateSpecializationType>();
    Type = Id ? static_cast<const NamedDecl *>(
                    Id->getTemplateName().getAsTemplateDecl())
              : Meaning->getAsCXXRecordDecl();
  }
  return dyn_cast_or_null<CXXRecordDecl>(Type ? Ix.patternOf(Type) : nullptr);
}

/// What looks like `Type name` may call any constructor.
void Linker::linkConstructors(TokenIndex From, const NamedDecl *Type) {
  const CXXRecordDecl *Class = classBehind(Type);
  if (!Class)
    return;
  Constructed.insert(Class->getCanonicalDecl());
  SmallVector<ClassTemplatePartialSpecializationDecl *> Partials;
  if (const ClassTemplateDecl *Template = Class->getDescribedClassTemplate())
    Template->getPartialSpecializations(Partials);
  SmallVector<const CXXRecordDecl *> Forms(Partials.begin(), Partials.end());
  Forms.push_back(Class);
  for (const CXXRecordDecl *Form : Forms)
    if (Form->hasDefinition())
      for (const Decl *Member : Form->getDefinition()->decls())
        if (isa_and_nonnull<CXXConstructorDecl>(Member->getAsFunction()))
          Sink.use(From, at(Member));
}

void Linker::mention(TokenIndex From, StringRef Name, bool InHole) {
  (InHole ? NamesInHoles : DependentNames).insert(Name);
  if (Toks.isAny(From - 1, {".", "->"}))
    return;
  if (auto Found = Fields.find(Name); InHole && Found != Fields.end())
    for (const FieldDecl *Field : Found->second)
      if (extentOf(Ix, Field->getParent()).contains(From))
        Sink.need(From, at(Field));
  if (auto Found = Globals.find(Name); Found != Globals.end())
    for (const NamedDecl *D : Found->second)
      if (InHole || (isa<FunctionDecl>(D) && isReferenced(D))) {
        Sink.use(From, at(D));
        if (InHole && Toks.isName(From + 1))
          linkConstructors(From, D);
        if (const auto *F = dyn_cast<FunctionDecl>(D); F && InHole)
          if (F->getDeclaredReturnType()->getContainedAutoType())
            Sink.use(From, bodyOf(F));
      }
}

void Linker::linkNames() {
  llvm::BitVector InTemplate(Toks.size());
  for (const Decl *D : Ix.Decls)
    if (D->isTemplated() &&
        isa<FunctionDecl, TagDecl, VarDecl, TypedefNameDecl, ConceptDecl>(D) &&
        !D->getLexicalDeclContext()->isDependentContext() &&
        !isa<ParmVarDecl>(D))
      if (Span Extent = extentOf(Ix, D))
        InTemplate.set(Extent.Begin, Extent.End);
  llvm::StringMap<SmallVector<TokenIndex, 1>> InGaps;
  for (const Decl *D : Ix.Decls)
    for (Span Gap : gapsIn(Ix, D))
      for (TokenIndex I = Gap.Begin; I < Gap.End; ++I)
        if (Toks.isName(I) && !Globals.contains(Toks[I]) &&
            InGaps[Toks[I]].size() < 2)
          InGaps[Toks[I]].push_back(I);

  auto MentionAll = [&](TokenIndex From, StringRef Names) {
    for (StringRef Name : llvm::split(Names, ' '))
      mention(From, Name, /*InHole=*/true);
  };
  for (Span File : Ix.files())
    for (TokenIndex I = File.Begin; I < File.End; ++I) {
      if (Resolved[I] || Toks.inDirective(I))
        continue;
      if (StringRef Names = namesImpliedBy(Toks[I]); !Names.empty())
        MentionAll(I, Names);
      if (!Toks.isName(I))
        continue;
      // In a template, only a member or a callee may be left unresolved.
      bool Dependent =
          InTemplate[I] &&
          (Toks.isAny(I - 1, {".", "->", "template", "~"}) || Overloaded[I] ||
           Toks[I + 1] == "(" ||
           (Toks[I - 1] == "::" && !Namespaces.contains(Toks[I - 2])));
      if (!Dependent || !InBody[I])
        mention(I, Toks[I], /*InHole=*/!Dependent);
      if (auto Found = InGaps.find(Toks[I]); Found != InGaps.end())
        if (!Toks.isAny(I - 1, {".", "->"}))
          for (TokenIndex Gap : Found->second)
            Sink.use(I, Gap);
    }
  for (const DecompositionDecl *D : Ix.all<DecompositionDecl>())
    MentionAll(at(D), "tuple_size tuple_element type value");
}

static bool isRoot(const Decl *D) {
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
    if (Method->isVirtual() || Method->isDeleted() || isa<CXXDestructorDecl>(D))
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

void Linker::linkDeclaration(const Decl *D) {
  if (isRoot(D)) {
    Sink.root(at(D));
    if (const auto *F = dyn_cast<FunctionDecl>(D))
      Sink.use(at(D), bodyOf(F));
  }
  if (const auto *Class = dyn_cast<RecordDecl>(D->getLexicalDeclContext());
      Class && !D->isTemplateParameter() && staysWithClass(D)) {
    Sink.use(at(Class), at(D));
    if (const auto *Method = dyn_cast<CXXMethodDecl>(D))
      if (Method->isVirtual() ||
          (isa<CXXDestructorDecl>(D) && isReferenced(Method)))
        linkDefinition(at(D), Method);
  }
  const auto *Named = dyn_cast<NamedDecl>(D);
  // In a template, a friend is not tied to the declaration that it names.
  if (Named && D->getFriendObjectKind() && Toks[at(D) - 1] == "::")
    mention(at(D), Toks[at(D)], /*InHole=*/true);
  if (!Named || isa<TemplateDecl>(D))
    return;
  linkRedeclaration(Named);
  if (const auto *F = dyn_cast<FunctionDecl>(D); F && !F->isTemplated())
    linkEvaluation(F);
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

/// A template keeps the definition or specialization that it was made from.
void Linker::linkInstance(const NamedDecl *D) {
  if (const auto *F = dyn_cast<FunctionDecl>(D); F && !F->isImplicit())
    return linkEvaluation(F);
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

void pma::linkDependencies(const Index &Ix, UnitSink &Sink) {
  Linker(Ix, Sink).run();
}
