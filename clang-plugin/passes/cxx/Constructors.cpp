//===- Constructors.cpp - Classes without their constructors --------------===//
//
// A wrapper that has lost its constructor and its destructor is a plain struct,
// which other passes can flatten.
//
//===----------------------------------------------------------------------===//

#include "clang-plugin/passes/functions/Inliner.h"
#include "llvm/ADT/MapVector.h"

using namespace clang;
using namespace pma;

/// What stands between the brackets of \p Init.
static Span valueOf(const Index &Ix, const CXXCtorInitializer *Init) {
  TokenIndex Close = Ix.tokenAt(Init->getRParenLoc());
  return Ix.Toks.closes(Close) ? Span{Ix.Toks.partner(Close) + 1, Close}
                               : Span();
}

static std::vector<const CXXCtorInitializer *>
writtenInitializers(const CXXConstructorDecl *C) {
  std::vector<const CXXCtorInitializer *> Written;
  llvm::copy_if(C->inits(), std::back_inserter(Written),
                std::mem_fn(&CXXCtorInitializer::isWritten));
  return Written;
}

/// The constructions that name \p C, with their arguments in brackets.
static std::vector<const CXXConstructExpr *>
usesOf(const Index &Ix, const CXXConstructorDecl *C) {
  std::vector<const CXXConstructExpr *> Uses;
  for (const Reference &Use : Ix.referencesTo(C))
    if (const auto *Construct = dyn_cast_or_null<CXXConstructExpr>(Use.E))
      Uses.push_back(Construct);
  return Uses;
}

/// `S() : m(1) {} int m;` to `int m = 1;`.
static void initializeMembers(const Index &Ix, const CXXConstructorDecl *C,
                              UnitSink &Sink) {
  Rewrite R = Sink.rewrite();
  removeEntity(Ix, C, R);
  for (const CXXCtorInitializer *Init : writtenInitializers(C)) {
    Declarator Parts =
        Init->getMember() ? declaratorOf(Ix, Init->getMember()) : Declarator();
    Span Value = valueOf(Ix, Init);
    if (!Parts)
      return;
    R.removeIfAny(Parts.Initializer);
    if (Value && Init->getMember()->getType()->isScalarType())
      R.insertAfter(Parts.bare().End - 1, " = " + Ix.Toks.text(Value));
    else
      R.insertAfter(Parts.bare().End - 1, "{" + Ix.Toks.text(Value) + "}");
  }
  Sink.add(R);
}

/// `S(int p) : m(p + 1) {}` and `S s(2);` to `S s{2 + 1};`.
static void initializeAggregate(const Index &Ix, const Inliner &Adapter,
                                const CXXConstructorDecl *C, UnitSink &Sink) {
  Rewrite R = Sink.rewrite();
  removeEntity(Ix, C, R);
  for (const CXXConstructExpr *Use : usesOf(Ix, C)) {
    CallSite Site{Use->getConstructor()};
    for (const Expr *Argument : Use->arguments())
      Site.Arguments.push_back(R.preview(Ix.spanOf(Argument)));
    if (Site.Arguments.size() != C->getNumParams())
      return;
    Rewrite Adapted =
        Adapter.adapt(C, Site, llvm::BitVector(C->getNumParams()));
    std::vector<std::string> Elements;
    for (const CXXCtorInitializer *Init : writtenInitializers(C)) {
      std::string Value = Adapted.preview(valueOf(Ix, Init));
      bool IsScalar =
          Init->getMember() && !Init->getMember()->getType()->isRecordType();
      Elements.push_back(IsScalar && !Value.empty() ? Value
                                                    : "{" + Value + "}");
    }
    // A conversion has no brackets of its own.
    Span Brackets = Ix.spanOf(Use->getParenOrBraceRange()),
         Place = Brackets ? Brackets : Ix.spanOf(Use);
    if (!Brackets && Ix.Toks[Place.Begin - 1] == "(" &&
        Ix.Toks[Place.End] == ")" &&
        Ix.Toks[Place.Begin - 2] == C->getParent()->getName())
      Place = {Place.Begin - 1, Place.End + 1};
    R.replace(Place, "{" + llvm::join(Elements, ", ") + "}");
  }
  Sink.add(R);
}

/// `S s(1);` to `S s; s.m = 1;` and the statements of the constructor.
static void inlineAtOnlyUse(const Index &Ix, const Inliner &Adapter,
                            const CXXConstructorDecl *C,
                            const CXXConstructExpr *Use, const Stmt *Host,
                            UnitSink &Sink) {
  Span Place = extentOf(Ix, Host), Braces = Ix.spanOf(C->getBody());
  const auto *Group = dyn_cast<DeclStmt>(Host);
  const auto *V = Group && Group->isSingleDecl()
                      ? dyn_cast<VarDecl>(Group->getSingleDecl())
                      : nullptr;
  std::string Name, Text;
  if (Declarator Parts = V ? declaratorOf(Ix, V) : Declarator()) {
    Name = V->getName();
    Text = Ix.Toks.text({Place.Begin, Parts.Name + 1});
  } else if (!Group && Ix.Toks.closes(Place.End - 2)) {
    Name = FreshNames(Ix.Toks).next();
    Text = (Ix.Toks.text({Place.Begin, Ix.Toks.partner(Place.End - 2)}) + " " +
            Name)
               .str();
  }
  CallSite Site{Use->getConstructor(), {}, Name + "."};
  for (const Expr *Argument : Use->arguments())
    Site.Arguments.push_back(Ix.Toks.text(Ix.spanOf(Argument)).str());
  if (Name.empty() || !Braces || Site.Arguments.size() != C->getNumParams())
    return;
  Text += ";\n";
  Rewrite Body = Adapter.adaptStatements(C, Site, bodyAround(Ix, Host), Text);
  for (const CXXCtorInitializer *Init : writtenInitializers(C)) {
    if (!Init->getAnyMember())
      return;
    std::string Value = Body.preview(valueOf(Ix, Init));
    Text += (Site.Object + Init->getAnyMember()->getName() + " = " +
             (Value.empty() ? "{}" : Value) + ";\n")
                .str();
  }
  Rewrite R = Sink.rewrite();
  removeEntity(Ix, C, R);
  Sink.add(R.replace(Place,
                     Text + Body.preview({Braces.Begin + 1, Braces.End - 1})));
}

/// The statement of a block that consists of \p Use, or declares its object.
static const Stmt *statementOf(const Index &Ix, const CXXConstructExpr *Use) {
  TokenIndex At = Ix.tokenAt(Use->getLocation());
  const Stmt *Innermost = nullptr;
  for (const CompoundStmt *Block : Ix.all<CompoundStmt>())
    if (Ix.spanOf(Block).contains(At))
      for (const Stmt *S : Block->body())
        if (Ix.spanOf(S).contains(At))
          Innermost = S;
  Span Whole = Ix.spanOf(Innermost);
  bool Fills = isa_and_nonnull<DeclStmt>(Innermost)
                   ? Ix.Toks[At - 1] != "="
                   : Ix.spanOf(Use).End + 1 >= Whole.End;
  return Fills && isa_and_nonnull<DeclStmt, Expr>(Innermost) ? Innermost
                                                             : nullptr;
}

/// `struct S { S(int); }; S s(1);` to `void S(int); S(1);`, for a class that
/// has nothing but \p C.
static void makeFunction(const Index &Ix, const CXXConstructorDecl *C,
                         UnitSink &Sink) {
  const CXXRecordDecl *Class = C->getParent();
  std::vector<const CXXConstructExpr *> Uses = usesOf(Ix, C);
  Span Own = extentOf(Ix, C), Whole = extentOf(Ix, Class);
  if (Uses.empty() || !Own || !Whole || Class->isTemplated())
    return;
  Rewrite R = Sink.rewrite()
                  .replace({Whole.Begin, Ix.tokenAt(C->getLocation())}, "void")
                  .remove({Own.End, Whole.End});
  for (const CXXConstructExpr *Use : Uses) {
    Span Brackets = Ix.spanOf(Use->getParenOrBraceRange()),
         Place = Ix.spanOf(statementOf(Ix, Use));
    if (!Brackets || !Place)
      return;
    R.replace({Place.Begin, Brackets.Begin + 1}, Class->getName() + "(")
        .replace(Brackets.End - 1, ")");
  }
  Sink.add(R);
}

/// Puts the statements of the destructor of \p V, which is a local of \p Block,
/// at the end of that.
static void inlineDestructor(const Index &Ix, const Inliner &Adapter,
                             const VarDecl *V, const CompoundStmt *Block,
                             UnitSink &Sink) {
  const CXXRecordDecl *Class = V->getType()->getAsCXXRecordDecl();
  const FunctionDecl *Called = Class && Class->hasDefinition()
                                   ? Class->getDefinition()->getDestructor()
                                   : nullptr;
  const auto *Written = Called && Called->isUserProvided()
                            ? dyn_cast<FunctionDecl>(Ix.patternOf(Called))
                            : nullptr;
  const FunctionDecl *Definition = Written ? Written->getDefinition() : nullptr;
  Span Braces = Definition ? Ix.spanOf(Definition->getBody()) : Span(),
       Scope = Ix.spanOf(Block);
  if (Braces.size() <= 2 || !Scope || Braces.contains(Scope))
    return;
  TokenIndex End = isa<ReturnStmt>(Block->body_back())
                       ? Ix.spanOf(Block->body_back()).Begin
                       : Scope.End - 1;
  std::string Text;
  Rewrite Body = Adapter.adaptStatements(
      Definition, {Called, {}, (V->getName() + ".").str()},
      bodyAround(Ix, Block), Text);
  Text += Body.preview({Braces.Begin + 1, Braces.End - 1}) + "\n";
  Rewrite R = Sink.rewrite();
  removeEntity(Ix, Definition, R);
  Sink.add(R.insertBefore(End, Text));
}

/// Only where a class has one local, so that no other loses its destructor.
static void inlineDestructors(const Index &Ix, const Inliner &Adapter,
                              UnitSink &Sink) {
  using Local = std::pair<const VarDecl *, const CompoundStmt *>;
  llvm::MapVector<const NamedDecl *, SmallVector<Local, 1>> ByClass;
  for (const DeclStmt *S : Ix.all<DeclStmt>())
    if (const auto *Block = dyn_cast_or_null<CompoundStmt>(Ix.parentOf(S)))
      for (const Decl *D : S->decls())
        if (const auto *V = dyn_cast<VarDecl>(D);
            V && V->hasLocalStorage() && V->getIdentifier())
          if (const CXXRecordDecl *Class = V->getType()->getAsCXXRecordDecl())
            ByClass[Ix.patternOf(Class)].emplace_back(V, Block);
  for (const auto &[Class, Locals] : ByClass)
    if (Locals.size() == 1)
      inlineDestructor(Ix, Adapter, Locals[0].first, Locals[0].second, Sink);
}

void pma::findConstructors(const Index &Ix, UnitSink &Sink) {
  Inliner Adapter(Ix);
  inlineDestructors(Ix, Adapter, Sink);
  for (const CXXConstructorDecl *C : Ix.all<CXXConstructorDecl>()) {
    if (childrenOf(C->getParent()).size() == 1 && !C->isOutOfLine() &&
        !C->isDefaulted() && !C->getParent()->getNumBases())
      makeFunction(Ix, C, Sink);
    const auto *Block = C->doesThisDeclarationHaveABody()
                            ? dyn_cast_or_null<CompoundStmt>(C->getBody())
                            : nullptr;
    // Any other constructor would keep the class from being an aggregate.
    auto IsOther = [&](const Decl *Member) {
      const FunctionDecl *F = Member->getAsFunction();
      return isa_and_nonnull<CXXConstructorDecl>(F) && F != C->getFirstDecl();
    };
    if (!Block || C->isDefaulted() ||
        llvm::any_of(childrenOf(C->getParent()), IsOther))
      continue;
    if (Block->body_empty() && C->param_empty())
      initializeMembers(Ix, C, Sink);
    else if (Block->body_empty())
      initializeAggregate(Ix, Adapter, C, Sink);
    if (std::vector<const CXXConstructExpr *> Uses = usesOf(Ix, C);
        Uses.size() == 1)
      if (const Stmt *Host = statementOf(Ix, Uses.front()))
        inlineAtOnlyUse(Ix, Adapter, C, Uses.front(), Host, Sink);
  }
}
