//===- LinkMasked.cpp - What code that crashes Clang may use --------------===//
//
// Such code is masked, so it instantiates nothing, and the AST cannot tell what
// it needs. It is therefore taken to use all that its names can lead to.
// So is the body of a template whose instantiation has failed.
//
//===----------------------------------------------------------------------===//

#include "clang-plugin/index/Linker.h"

using namespace clang;
using namespace pma;

/// The tokens of \p D that a user of it depends on. Of a class that is its
/// head, and of a function the body counts only if it gives a type or a value.
static Span interfaceOf(const Index &Ix, const NamedDecl *D) {
  Span Extent = extentOf(Ix, D);
  if (Span Members = isa<RecordDecl>(D) ? interiorOf(Ix, D) : Span())
    Extent.End = Members.Begin;
  const auto *F = dyn_cast<FunctionDecl>(D);
  if (!F || !F->doesThisDeclarationHaveABody())
    return Extent;
  Span Body = Ix.spanOf(F->getBody());
  if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(F)) {
    for (const CXXCtorInitializer *Init : Constructor->inits())
      if (Init->isWritten())
        Body.Begin =
            std::min(Body.Begin, Ix.tokenAt(Init->getSourceLocation()));
  } else if (F->isConstexpr() ||
             F->getDeclaredReturnType()->getContainedAutoType()) {
    return Extent;
  }
  if (Extent.contains(Body.Begin))
    Extent.End = Body.Begin;
  return Extent;
}

void Linker::linkMasked(Span Mask) {
  llvm::DenseSet<const Decl *> Reached;
  llvm::StringSet<> Named;
  // The members of the classes reached so far that nothing has named yet.
  llvm::StringMap<SmallVector<const NamedDecl *, 1>> Unnamed;
  SmallVector<const NamedDecl *> Pending;
  auto Read = [&](Span Code) {
    for (TokenIndex I = Code.Begin; I < Code.End; ++I) {
      if (!Toks.isName(I) || !Named.insert(Toks[I]).second)
        continue;
      append_range(Pending, Globals.lookup(Toks[I]));
      append_range(Pending, Unnamed.lookup(Toks[I]));
    }
  };
  for (Read(Mask); !Pending.empty();) {
    const NamedDecl *D = Ix.patternOf(Pending.pop_back_val());
    if (at(D) == NoToken || !Reached.insert(D).second)
      continue;
    Sink.use(Mask.Begin, at(D));
    Span Interface = interfaceOf(Ix, D);
    Read(Interface);
    if (const auto *F = dyn_cast<FunctionDecl>(D);
        F && Interface.contains(bodyOf(F)))
      Sink.use(Mask.Begin, bodyOf(F));
    if (!isa<RecordDecl>(D))
      continue;
    for (const Decl *Child : childrenOf(D)) {
      const auto *Member = dyn_cast<NamedDecl>(Child);
      if (!Member)
        continue;
      if (isa<FieldDecl>(Member) ||
          isa_and_nonnull<CXXConstructorDecl, CXXConversionDecl>(
              Member->getAsFunction()) ||
          (Member->getIdentifier() && Named.contains(Member->getName())))
        Pending.push_back(Member);
      else if (Member->getIdentifier())
        Unnamed[Member->getName()].push_back(Member);
    }
  }
}
