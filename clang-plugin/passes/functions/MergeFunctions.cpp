//===- MergeFunctions.cpp - One undefined function in place of many -------===//

#include "clang-plugin/passes/Pass.h"
#include "llvm/ADT/MapVector.h"

using namespace clang;
using namespace pma;

static bool isOnlyDeclared(const Index &Ix, const FunctionDecl *F) {
  return F->isFirstDecl() && !F->isDefined() && !F->getBuiltinID() &&
         F->getTemplatedKind() == FunctionDecl::TK_NonTemplate &&
         Ix.nameOf(F) != NoToken && !Ix.referencesTo(F).empty() &&
         !F->isLocalExternDecl() && !F->getFriendObjectKind();
}

static void merge(const Index &Ix, const FunctionDecl *Gone,
                  const FunctionDecl *Kept, UnitSink &Sink) {
  Rewrite R = Sink.rewrite();
  // The first edit names the unit, so it must tell which function is kept.
  for (const Reference &Use : Ix.referencesTo(Gone))
    R.replace(Use.At, Kept->getName());
  removeEntity(Ix, Gone, R);
  Sink.add(R);
}

/// Whether \p Kept takes what \p Gone takes, and gives what its callers need.
static bool canReplace(const Index &Ix, const FunctionDecl *Kept,
                       const FunctionDecl *Gone) {
  if (Ix.Ctx.hasSameType(Kept->getType(), Gone->getType()))
    return Ix.nameOf(Kept) < Ix.nameOf(Gone);
  auto SameType = [&](const ParmVarDecl *A, const ParmVarDecl *B) {
    return Ix.Ctx.hasSameType(A->getType(), B->getType());
  };
  return Gone->getReturnType()->isVoidType() &&
         Kept->getReturnType()->isScalarType() && !Gone->isVariadic() &&
         std::ranges::equal(Kept->parameters(), Gone->parameters(), SameType) &&
         llvm::all_of(Ix.referencesTo(Gone), [&](const Reference &Use) {
           return Ix.nameOf(Kept) < Use.At && callOf(Ix, Use);
         });
}

void pma::findMergeFunctions(const Index &Ix, UnitSink &Sink) {
  // More than one is offered, since the first may be the one that the test
  // looks for.
  constexpr size_t MaxChoices = 2, MaxCompared = 64;
  llvm::MapVector<const DeclContext *, std::vector<const FunctionDecl *>>
      ByScope;
  for (const FunctionDecl *F : Ix.all<FunctionDecl>())
    if (isOnlyDeclared(Ix, F))
      ByScope[F->getDeclContext()->getRedeclContext()].push_back(F);
  for (const auto &[Scope, Functions] : ByScope)
    for (const FunctionDecl *Gone : Functions) {
      size_t Choices = 0;
      for (const FunctionDecl *Kept :
           ArrayRef(Functions).take_front(MaxCompared))
        if (canReplace(Ix, Kept, Gone) && Choices++ < MaxChoices)
          merge(Ix, Gone, Kept, Sink);
    }
}
