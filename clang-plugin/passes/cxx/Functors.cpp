//===- Functors.cpp - Functions in place of objects that are called -------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

static bool isCallOperator(const Decl *D) {
  const FunctionDecl *F = D->getAsFunction();
  return F && F->getOverloadedOperator() == OO_Call;
}

/// `struct F { int operator()(int); } f;` to `int f(int);`.
static void makeFunction(const Index &Ix, const VarDecl *Object,
                         UnitSink &Sink) {
  const CXXRecordDecl *Class = Object->getType()->getAsCXXRecordDecl();
  if (!Class || !Class->hasDefinition() || Class->isLambda() ||
      isa<ClassTemplateSpecializationDecl>(Class) || Class->getNumBases())
    return;
  Class = Class->getDefinition();
  Span Declared = extentOf(Ix, Object), Defined = extentOf(Ix, Class);
  std::vector<const Decl *> Members = childrenOf(Class);
  if (!Defined || llvm::none_of(Members, isCallOperator) ||
      llvm::any_of(Ix.referencesTo(Class), [&](const Reference &Use) {
        return Use.From == Reference::Written && !Declared.contains(Use.At);
      }))
    return;
  Rewrite Inside = Sink.rewrite();
  for (const Decl *Member : Members) {
    TokenIndex Name = Ix.tokenAt(Member->getLocation());
    if (isa<AccessSpecDecl, CXXConstructorDecl, CXXDestructorDecl>(Member))
      Inside.remove(extentOf(Ix, Member));
    else if (isCallOperator(Member))
      Inside.replace({Name, Name + 3}, Object->getName());
    stripMethod(Ix, Member, Inside);
  }
  Rewrite R =
      Sink.rewrite().replace(Declared, Inside.preview(interiorOf(Ix, Class)));
  Sink.add(Declared.overlaps(Defined) ? R : R.remove(Defined));
}

/// `f(x)` to `f.a(x)`: a functor's call becomes a member like any other.
static void nameCallOperator(const Index &Ix, const CXXMethodDecl *Operator,
                             StringRef Name, UnitSink &Sink) {
  Rewrite R = Sink.rewrite();
  auto Rename = [&](TokenIndex At) {
    if (Ix.Toks[At] == "operator")
      R.replace({At, At + 3}, Name);
  };
  for (const FunctionDecl *D : Operator->redecls())
    Rename(Ix.tokenAt(D->getLocation()));
  for (const Reference &Use : Ix.References)
    if (Use.From != Reference::Implied && Ix.patternOf(Use.Target) == Operator)
      Rename(Use.At);
  for (const CallExpr *Call : Ix.callsOf(Operator))
    if (isa<CXXOperatorCallExpr>(Call))
      R.insertAfter(Ix.spanOf(Call->getArg(0)).End - 1, "." + Name);
  Sink.add(R);
}

void pma::findFunctors(const Index &Ix, UnitSink &Sink) {
  for (const VarDecl *V : Ix.all<VarDecl>())
    if (V->isFileVarDecl() && !V->isStaticDataMember() && !V->isTemplated())
      makeFunction(Ix, V, Sink);
  // Each looks at all references, and a larger program has better things to
  // try.
  constexpr uint32_t MaxTokens = 2000;
  if (Ix.Toks.size() >= MaxTokens)
    return;
  FreshNames Fresh(Ix.Toks);
  for (const CXXMethodDecl *Method : Ix.all<CXXMethodDecl>())
    if (isCallOperator(Method) && Method->isFirstDecl() &&
        !Method->getParent()->isLambda())
      nameCallOperator(Ix, Method, Fresh.next(), Sink);
}
