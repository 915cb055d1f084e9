//===- Namespaces.cpp - Flattens namespaces and drops scopes --------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

static void unwrap(const Index &Ix, const Decl *Block, Rewrite &R) {
  if (interiorOf(Ix, Block))
    keepInterior(Ix, Block, R);
  else
    R.remove(extentOf(Ix, Block));
}

/// Whether \p Use stands inside the scope that declares its target.
static bool isInScope(const Index &Ix, const Reference &Use) {
  const auto *Scope = cast<Decl>(
      Ix.patternOf(Use.Target)->getDeclContext()->getRedeclContext());
  return isa<TranslationUnitDecl>(Scope) ||
         any_of(Scope->redecls(), [&](const Decl *Block) {
           return interiorOf(Ix, Block).contains(Use.At);
         });
}

/// Puts \p Scope, which ends in `::` or is empty, in the place of \p Alias.
static void replaceAlias(const Index &Ix, const NamespaceAliasDecl *Alias,
                         const Twine &Scope, Rewrite &R) {
  R.remove(extentOf(Ix, Alias));
  for (const Reference &Use : Ix.referencesTo(Alias))
    if (Ix.Toks[Use.At + 1] == "::")
      R.replace({qualifiedName(Ix, Use.At).Begin, Use.At + 2}, Scope);
}

static Span targetOf(const Index &Ix, const NamespaceAliasDecl *Alias) {
  return qualifiedName(Ix, Ix.tokenAt(Alias->getTargetNameLoc()));
}

void pma::findNamespaces(const Index &Ix, UnitSink &Sink) {
  const Tokens &Toks = Ix.Toks;
  llvm::StringMap<std::vector<TokenIndex>> Mentions;
  for (TokenIndex I = 0; I < Toks.size(); ++I)
    if (Toks[I + 1] == "::" || Toks[I - 1] == "namespace")
      Mentions[Toks[I]].push_back(I);
  for (const NamespaceDecl *Namespace : Ix.all<NamespaceDecl>()) {
    if (Namespace != Namespace->getMostRecentDecl())
      continue;
    Rewrite R = Sink.rewrite();
    for (const NamespaceDecl *Block : Namespace->redecls()) {
      // In `namespace a::b`, a goes like any other scope.
      TokenIndex Name = Ix.tokenAt(Block->getLocation());
      if (Name == NoToken || Toks[Name + 1] == "::")
        continue;
      if (TokenIndex Colons = Name - 1 - (Toks[Name - 1] == "inline");
          Toks[Colons] == "::")
        R.remove({Colons, Name + 1});
      else
        unwrap(Ix, Block, R);
    }
    // By name, since code that Clang could not parse has scopes too.
    for (TokenIndex I : Mentions.lookup(Namespace->getName())) {
      if (Toks[I + 1] == "::")
        R.remove({I, I + 2});
      else if (Toks[I - 2] == "using" && Toks[I + 1] == ";")
        R.remove({I - 2, I + 2});
    }
    for (const NamespaceAliasDecl *Alias : Ix.all<NamespaceAliasDecl>())
      if (Span Target = targetOf(Ix, Alias);
          Alias->getNamespace()->getCanonicalDecl() ==
          Namespace->getFirstDecl())
        replaceAlias(Ix, Alias, Toks.text({Target.Begin, Target.End - 1}), R);
    // What is left of `using N::x;` would name itself.
    for (const UsingDecl *Using : Ix.all<UsingDecl>())
      if (const NamedDecl *Scope = compat::namespaceOf(Using->getQualifier());
          Scope && Scope->getCanonicalDecl() == Namespace->getFirstDecl())
        R.remove(extentOf(Ix, Using));
    Sink.add(R);
  }
  for (const NamespaceAliasDecl *Alias : Ix.all<NamespaceAliasDecl>()) {
    Rewrite R = Sink.rewrite();
    replaceAlias(Ix, Alias, Toks.text(targetOf(Ix, Alias)) + "::", R);
    Sink.add(R);
  }
  for (const LinkageSpecDecl *Linkage : Ix.all<LinkageSpecDecl>()) {
    TokenIndex Extern = Ix.tokenAt(Linkage->getExternLoc());
    Rewrite R = Sink.rewrite();
    if (Linkage->hasBraces())
      unwrap(Ix, Linkage, R);
    else
      R.remove({Extern, Extern + 2});
    Sink.add(R);
  }
  for (const Reference &Use : Ix.References)
    if (Use.From != Reference::Implied && Toks[Use.At - 1] == "::" &&
        isInScope(Ix, Use))
      if (Span Name = qualifiedName(Ix, Use.At); Toks[Name.End] != "::")
        Sink.remove({Name.Begin, Use.At});
}
