//===- FreeMember.cpp - Moves members out of classes, or into them --------===//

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

/// An operator that nothing calls becomes a plain function.
static void hoistOperator(const Index &Ix, const CXXMethodDecl *Operator,
                          FreshNames &Fresh, UnitSink &Sink) {
  Span Extent = extentOf(Ix, Operator),
       Home = extentOf(Ix, Operator->getParent()),
       Name = Ix.spanOf(Operator->getNameInfo().getSourceRange());
  if (!Extent || !Home || !Operator->doesThisDeclarationHaveABody() ||
      Operator->isReferenced())
    return;
  Rewrite Moved = Sink.rewrite().replace(Name, Fresh.next());
  stripMethod(Ix, Operator, Moved);
  Sink.add(Sink.rewrite().remove(Extent).insertAfter(
      Home.End - 1, "\n" + exportOf(Ix, Home) + Moved.preview(Extent)));
}

static void hoist(const Index &Ix, const CXXRecordDecl *Class,
                  const NamedDecl *Member, FreshNames &Fresh, UnitSink &Sink) {
  Span Extent = extentOf(Ix, Member), Home = extentOf(Ix, Class);
  if (!Extent || !Home || !Member->getIdentifier() || isa<FieldDecl>(Member))
    return;
  Rewrite Moved = Sink.rewrite(), R = Sink.rewrite().remove(Extent);
  stripMethod(Ix, Member, Moved);
  unqualify(Ix, Member, R);
  if (!Class->getDeclContext()
           ->getRedeclContext()
           ->lookup(Member->getDeclName())
           .empty()) {
    std::string Name = Fresh.next();
    Moved.replace(Ix.nameOf(Member), Name);
    for (const Reference &Use : Ix.referencesTo(Member))
      (Extent.contains(Use.At) ? Moved : R).replace(Use.At, Name);
  }
  std::string Text = exportOf(Ix, Home).str() + Moved.preview(Extent);
  if (isa<FunctionDecl>(Ix.patternOf(Member)))
    Sink.add(Rewrite(R).insertAfter(Home.End - 1, "\n" + Text));
  Sink.add(R.insertBefore(Home.Begin, Text + "\n"));
}

/// Puts a friend function after its class, which may then have no more use.
static void hoistFriend(const Index &Ix, const FriendDecl *Friend,
                        UnitSink &Sink) {
  const auto *Class = cast<CXXRecordDecl>(Friend->getDeclContext());
  const NamedDecl *Function = Friend->getFriendDecl();
  Span Extent = extentOf(Ix, Friend), Home = outermostAround(Ix, Class);
  auto NamesClass = [&](const Reference &Use) {
    return Extent.contains(Use.At);
  };
  // One that was declared before need not move; it can be deleted.
  if (!Function || !Function->getAsFunction() || Function->getPreviousDecl() ||
      !Extent || !Home || dependsOnOutside(Ix, Extent) ||
      ((Class->isTemplated() || !Class->getDeclContext()->isFileContext()) &&
       llvm::any_of(Ix.referencesTo(Class), NamesClass)))
    return;
  Rewrite Moved = Sink.rewrite().remove(Ix.tokenAt(Friend->getFriendLoc()));
  Sink.add(Sink.rewrite().remove(Extent).insertAfter(
      Home.End - 1, "\n" + Moved.preview(Extent)));
}

static void dissolve(const Index &Ix, const CXXRecordDecl *Class,
                     UnitSink &Sink) {
  Rewrite R = Sink.rewrite();
  keepInterior(Ix, Class, R);
  for (const Decl *Member : childrenOf(Class)) {
    if (isa<AccessSpecDecl, CXXConstructorDecl, CXXDestructorDecl>(Member))
      R.remove(extentOf(Ix, Member));
    else if (const auto *Named = dyn_cast<NamedDecl>(Member))
      unqualify(Ix, Named, R);
    stripMethod(Ix, Member, R);
  }
  auto IsEdited = [&](const Reference &Use) {
    return llvm::any_of(R.edits(), [&](const Edit &E) {
      return E.Range.overlaps(Ix.Toks.bytes(Use.At));
    });
  };
  if (llvm::all_of(Ix.referencesTo(Class), IsEdited))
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

void pma::findFreeMember(const Index &Ix, UnitSink &Sink) {
  FreshNames Fresh(Ix.Toks);
  for (const CXXRecordDecl *Class : Ix.all<CXXRecordDecl>()) {
    // Definitions outside the class must move in first.
    if (any_of(Class->methods(), [](const CXXMethodDecl *M) {
          return M->getMostRecentDecl() != M;
        }))
      continue;
    auto IsCalledOperator = [&](const Decl *Member) {
      const FunctionDecl *F = Member->getAsFunction();
      return F && F->isOverloadedOperator() && !Ix.callsOf(F).empty();
    };
    if (!dependsOnOutside(Ix, interiorOf(Ix, Class)) &&
        llvm::none_of(childrenOf(Class), IsCalledOperator) &&
        !isa<ClassTemplateSpecializationDecl>(Class))
      dissolve(Ix, Class, Sink);
    for (const Decl *Member : childrenOf(Class)) {
      const auto *Named = dyn_cast<NamedDecl>(Member);
      if (!Named || dependsOnOutside(Ix, extentOf(Ix, Member)))
        continue;
      if (const auto *Method = dyn_cast<CXXMethodDecl>(Member);
          Method && Method->isOverloadedOperator())
        hoistOperator(Ix, Method, Fresh, Sink);
      else
        hoist(Ix, Class, Named, Fresh, Sink);
    }
  }
  for (const FriendDecl *Friend : Ix.all<FriendDecl>())
    hoistFriend(Ix, Friend, Sink);
  for (const ObjCMethodDecl *Method : Ix.all<ObjCMethodDecl>())
    freeMethod(Ix, Method, Sink);
  DeclarationOrder Order(Ix.Toks);
  for (const CXXMethodDecl *Method : Ix.all<CXXMethodDecl>())
    if (Method->doesThisDeclarationHaveABody() &&
        Method != Method->getFirstDecl())
      defineInClass(Ix, Method, Order, Sink);
}
