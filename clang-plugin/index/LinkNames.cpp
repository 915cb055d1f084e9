//===- LinkNames.cpp - Names in the place of references -------------------===//
//
// The AST does not keep everything that the compiler looked at: substitution
// into default arguments, aliases and constraints leaves only a "referenced"
// mark, and code that Clang rejected leaves nothing. For those, names stand in
// for references, as uses, which the search is free to doubt.
//
//===----------------------------------------------------------------------===//

#include "clang-plugin/index/Linker.h"

using namespace clang;
using namespace pma;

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

/// Clang keeps no node for `template int f<int>(int);`, and of a class only the
/// instance.
void Linker::linkExplicitInstantiation(TokenIndex Keyword) {
  TokenIndex End = Toks.find({Keyword, Toks.size()}, ";");
  if (End == NoToken)
    return;
  // Unless it is `extern`, it makes the compiler emit code.
  if (Toks[Keyword - 1] != "extern")
    Sink.root(Keyword);
  for (TokenIndex I = Keyword; I < End; ++I)
    if (auto Found = Globals.find(Toks[I]); Found != Globals.end())
      for (const NamedDecl *D : Found->second)
        if (D->getDescribedTemplate()) {
          Sink.need(I, at(D));
          if (const auto *F = dyn_cast<FunctionDecl>(D);
              F && Toks[Keyword - 1] != "extern")
            Sink.need(I, bodyOf(F));
        }
}

/// `a::x` may mean `b::x` through a `using namespace b;` in any block of `a`.
/// The AST records only what was found.
void Linker::linkUsingDirectives() {
  // By the namespace that holds the directive, and by a name that it brings in.
  llvm::StringMap<llvm::StringMap<TokenIndex>> Directives;
  for (const UsingDirectiveDecl *Using : Ix.all<UsingDirectiveDecl>()) {
    const auto *Home = dyn_cast<NamespaceDecl>(Using->getDeclContext());
    const NamespaceDecl *Source = Using->getNominatedNamespace();
    if (!Home || !Source || Using->isImplicit())
      continue;
    for (const NamespaceDecl *Block : Source->redecls())
      for (const Decl *D : Block->decls())
        if (const auto *Named = dyn_cast<NamedDecl>(D);
            Named && Named->getIdentifier())
          Directives[Home->getName()].try_emplace(Named->getName(), at(Using));
  }
  if (Directives.empty())
    return;
  for (TokenIndex I = 2; I < Toks.size(); ++I)
    if (Toks[I - 1] == "::")
      if (auto Home = Directives.find(Toks[I - 2]); Home != Directives.end())
        if (auto Using = Home->second.find(Toks[I]);
            Using != Home->second.end())
          Sink.use(I, Using->second);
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
      if (Toks.inDirective(I))
        continue;
      if (StringRef Names = namesImpliedBy(Toks[I]); !Names.empty())
        MentionAll(I, Names);
      if (Resolved[I])
        continue;
      if (Toks[I] == "template" && Toks[I + 1] != "<" && !InTemplate[I] &&
          !InBody[I] &&
          (I == File.Begin || Toks.isAny(I - 1, {";", "{", "}", "extern"})))
        linkExplicitInstantiation(I);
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
