//===- Dependencies.cpp - Links from references ---------------------------===//

#include "clang-plugin/index/Dependencies.h"
#include "clang-plugin/index/Linker.h"

using namespace clang;
using namespace pma;

void Linker::run(ArrayRef<Span> Masks) {
  survey();
  for (size_t I = 0; I < Ix.References.size();)
    I += linkReferences(ArrayRef(Ix.References).drop_front(I));
  linkNames();
  linkUsingDirectives();
  for (const Decl *D : Ix.Decls)
    if (!isa<TranslationUnitDecl>(D))
      linkDeclaration(D);
  for (const NamedDecl *D : Ix.Instances)
    linkInstance(D);
  for (Span Mask : Masks)
    linkMasked(Toks.within(Mask));
}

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
    if (const auto *Field = dyn_cast<FieldDecl>(D); Field && Field->getParent())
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
      F && (F->isDefined() || F->isInvalidDecl()) && !F->isTemplated())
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
  if (const auto *Class = dyn_cast<ObjCInterfaceDecl>(Pattern);
      Class && Class->hasDefinition())
    Sink.use(From, at(Class->getDefinition()));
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
  // GCC wants the body of what it must inline, and of what is instantiated
  // with a local type.
  if (Definition->getDeclaredReturnType()->getContainedAutoType() ||
      Definition->hasAttr<AlwaysInlineAttr>() ||
      (Callee->isTemplateInstantiation() &&
       !Callee->hasExternalFormalLinkage() &&
       Callee->getFormalLinkage() != Linkage::Internal) ||
      Callee->getLinkageInternal() == Linkage::UniqueExternal)
    Sink.need(From, Body);
  else
    Sink.use(From, Body == NoToken ? at(Definition) : Body);
}

void pma::linkDependencies(const Index &Ix, ArrayRef<Span> Masks,
                           UnitSink &Sink) {
  Linker(Ix, Sink).run(Masks);
}
