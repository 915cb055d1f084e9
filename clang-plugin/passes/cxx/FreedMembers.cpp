//===- FreedMembers.cpp - Moves members out of classes, or into them ------===//

#include "clang-plugin/passes/DeclarationOrder.h"
#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

/// Strips the object or the scope from each use of \p Member.
static void unqualify(const Index &Ix, const NamedDecl *Member, Rewrite &R) {
  for (const Reference &Use : Ix.referencesTo(Member)) {
    Span Whole = Use.E ? Ix.spanOf(Use.E) : qualifiedName(Ix, Use.At);
    if (Whole && !isa<CXXConstructorDecl>(Member))
      R.removeIfAny({Whole.Begin, Use.At});
  }
}

/// What a function can say only inside a class.
static void stripMethod(const Index &Ix, const Decl *Member, Rewrite &R) {
  const auto *Method = dyn_cast_or_null<CXXMethodDecl>(Member->getAsFunction());
  if (TokenIndex After = Method ? parametersOf(Ix, Method).Whole.End : NoToken;
      Ix.Toks[After] == "const")
    R.remove(After);
}

static void hoist(const Index &Ix, const CXXRecordDecl *Class,
                  const NamedDecl *Member, UnitSink &Sink) {
  Span Extent = extentOf(Ix, Member), Home = extentOf(Ix, Class);
  if (!Extent || !Home || !Member->getIdentifier() || isa<FieldDecl>(Member))
    return;
  Rewrite Moved = Sink.rewrite(), R = Sink.rewrite().remove(Extent);
  stripMethod(Ix, Member, Moved);
  unqualify(Ix, Member, R);
  if (isa<FunctionDecl>(Ix.patternOf(Member)))
    Sink.add(
        Rewrite(R).insertAfter(Home.End - 1, "\n" + Moved.preview(Extent)));
  Sink.add(R.insertBefore(Home.Begin, Moved.preview(Extent) + "\n"));
}

static void dissolve(const Index &Ix, const CXXRecordDecl *Class,
                     UnitSink &Sink) {
  Rewrite R =
      Sink.rewrite().keepOnly(extentOf(Ix, Class), interiorOf(Ix, Class));
  for (const Decl *Member : childrenOf(Class)) {
    if (isa<AccessSpecDecl, CXXConstructorDecl, CXXDestructorDecl>(Member))
      R.remove(extentOf(Ix, Member));
    else if (const auto *Named = dyn_cast<NamedDecl>(Member))
      unqualify(Ix, Named, R);
    stripMethod(Ix, Member, R);
  }
  Sink.add(R);
}

static void defineInClass(const Index &Ix, const CXXMethodDecl *Definition,
                          const DeclarationOrder &Order, UnitSink &Sink) {
  const FunctionDecl *First = Definition->getFirstDecl();
  Span Declared = extentOf(Ix, First), Defined = extentOf(Ix, Definition);
  Span Old = parametersOf(Ix, First).Whole,
       New = parametersOf(Ix, Definition).Whole;
  if (Old && New && Declared && Defined)
    Sink.add(Order.keep(Sink.rewrite().remove(Defined).replace(
        {Old.Begin, Declared.End}, Ix.Toks.text({New.Begin, Defined.End}))));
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

void pma::findFreedMembers(const Index &Ix, UnitSink &Sink) {
  // Each looks at all references, and a larger program has better things to
  // try.
  constexpr uint32_t MaxTokens = 2000;
  if (Ix.Toks.size() < MaxTokens) {
    FreshNames Fresh(Ix.Toks);
    for (const CXXMethodDecl *Method : Ix.all<CXXMethodDecl>())
      if (Method->getOverloadedOperator() == OO_Call && Method->isFirstDecl() &&
          !Method->getParent()->isLambda())
        nameCallOperator(Ix, Method, Fresh.next(), Sink);
  }
  for (const CXXRecordDecl *Class : Ix.all<CXXRecordDecl>()) {
    // Definitions outside the class must move in first.
    if (any_of(Class->methods(), [](const CXXMethodDecl *M) {
          return M->getMostRecentDecl() != M;
        }))
      continue;
    auto IsCalledOperator = [](const CXXMethodDecl *M) {
      return M->isOverloadedOperator() && !M->isImplicit() && M->isUsed();
    };
    if (!dependsOnOutside(Ix, interiorOf(Ix, Class)) &&
        none_of(Class->methods(), IsCalledOperator) &&
        !isa<ClassTemplateSpecializationDecl>(Class))
      dissolve(Ix, Class, Sink);
    for (const Decl *Member : childrenOf(Class))
      if (const auto *Named = dyn_cast<NamedDecl>(Member);
          Named && !dependsOnOutside(Ix, extentOf(Ix, Member)))
        hoist(Ix, Class, Named, Sink);
  }
  DeclarationOrder Order(Ix.Toks);
  for (const CXXMethodDecl *Method : Ix.all<CXXMethodDecl>())
    if (Method->doesThisDeclarationHaveABody() &&
        Method != Method->getFirstDecl())
      defineInClass(Ix, Method, Order, Sink);
}
