//===- Entries.cpp - Starts the program next to the bug -------------------===//
//
// The calls that lead to a bug keep most of a library alive. If the function
// with the bug is compiled for its own sake, they can all go at once.
//
//===----------------------------------------------------------------------===//

#include "clang-plugin/index/Dependencies.h"
#include "clang-plugin/passes/Pass.h"
#include "llvm/ADT/SetVector.h"

using namespace clang;
using namespace pma;

using Places = llvm::SmallSetVector<TokenIndex, 4>;
static void findHidden(const Index &Ix, const NamedDecl *D, Places &Found);

static void findHidden(const Index &Ix, ArrayRef<TemplateArgument> Arguments,
                       Places &Found) {
  for (const TemplateArgument &Argument : Arguments)
    if (Argument.getKind() == TemplateArgument::Pack)
      findHidden(Ix, Argument.pack_elements(), Found);
    else if (Argument.getKind() == TemplateArgument::Type)
      findHidden(Ix,
                 Argument.getAsType()
                     .getNonReferenceType()
                     ->getPointeeOrArrayElementType()
                     ->getAsTagDecl(),
                 Found);
}

/// Adds the starts of the private and protected members in the full name of
/// \p D, which may be null.
static void findHidden(const Index &Ix, const NamedDecl *D, Places &Found) {
  for (; D; D = dyn_cast<RecordDecl>(D->getDeclContext())) {
    if (D->getAccess() == AS_private || D->getAccess() == AS_protected)
      if (Span Member = extentOf(Ix, Ix.patternOf(D)->getCanonicalDecl()))
        Found.insert(Member.Begin);
    if (const TemplateArgumentList *Arguments = templateArgumentsOf(D))
      findHidden(Ix, Arguments->asArray(), Found);
  }
}

/// Declares \p Name to point to \p F, with a type if that must choose among
/// overloads; or nothing.
static std::string pointerTo(const Index &Ix, const FunctionDecl *F,
                             const std::string &Name) {
  if (F->getDeclContext()->lookup(F->getDeclName()).isSingleResult())
    return "auto " + Name;
  std::string Pointer = "*" + Name;
  if (const auto *Method = dyn_cast<CXXMethodDecl>(F);
      Method && Method->isImplicitObjectMemberFunction())
    Pointer.insert(
        0,
        spell(Ix,
              Method->getFunctionObjectParameterType().getUnqualifiedType()) +
            "::");
  return spell(Ix, Ix.Ctx.getFunctionTypeWithExceptionSpec(F->getType(), {}),
               Pointer);
}

void pma::findEntries(const Index &Ix, UnitSink &Sink) {
  // Above these, to spell every instance would take too long.
  constexpr size_t MaxTokens = 100000, MaxRoots = 8;
  if (!Ix.isCXX() || Ix.Toks.size() > MaxTokens)
    return;
  std::vector<Span> Roots;
  std::vector<const FunctionDecl *> Functions;
  for (const FunctionDecl *F : Ix.all<FunctionDecl>())
    if (isRoot(F))
      Roots.push_back(extentOf(Ix, F));
    else if (!F->isTemplated() && F->isUsed())
      Functions.push_back(F);
  // What an earlier step of this pass has left.
  for (const VarDecl *V : Ix.all<VarDecl>())
    if (isRoot(V) && !V->isReferenced() &&
        (V->getType()->isFunctionPointerType() ||
         V->getType()->isMemberFunctionPointerType()))
      Roots.push_back(extentOf(Ix, V));
  llvm::sort(Roots);
  if (Roots.empty() || Roots.size() > MaxRoots)
    return;
  for (const NamedDecl *Instance : Ix.Instances)
    if (const auto *F = dyn_cast<FunctionDecl>(Instance))
      Functions.push_back(F);
  std::string Name = FreshNames(Ix.Toks).next();
  llvm::DenseSet<TokenIndex> Offered;
  for (const FunctionDecl *F : Functions) {
    TokenIndex Brace = F->doesThisDeclarationHaveABody()
                           ? Ix.spanOf(F->getBody()).Begin
                           : NoToken;
    if (Ix.Toks[Brace] != "{" || Offered.contains(Brace))
      continue;
    std::string Address = addressOf(Ix, F);
    std::string Pointer = Address.empty() ? "" : pointerTo(Ix, F, Name);
    if (Pointer.empty())
      continue;
    Offered.insert(Brace);
    // The first edit changes nothing, and tells the search which function
    // stays.
    Rewrite R = Sink.rewrite().replace(Brace, "{");
    for (Span Root : ArrayRef(Roots).drop_back())
      R.remove(Root);
    Places Hidden;
    findHidden(Ix, F, Hidden);
    for (TokenIndex Member : Hidden)
      R.insertBefore(Member, "public: ");
    Sink.add(R.replace(Roots.back(), Twine(Pointer) + " = " + Address + ";"));
  }
}
