#include "clang-plugin/index/Syntax.h"
#include "runtime/lexical/Lexical.h"

using namespace clang;
using namespace pma;

static bool endsWithBlock(const Decl *D) {
  if (const auto *Friend = dyn_cast<FriendDecl>(D))
    return Friend->getFriendDecl() && endsWithBlock(Friend->getFriendDecl());
  if (const auto *Linkage = dyn_cast<LinkageSpecDecl>(D))
    return Linkage->hasBraces() ||
           (!Linkage->decls_empty() && endsWithBlock(*Linkage->decls_begin()));
  if (const FunctionDecl *F = D->getAsFunction())
    return F->doesThisDeclarationHaveABody();
  return isa<NamespaceDecl, ExportDecl>(D);
}

bool pma::isOldStyle(const FunctionDecl *F) {
  return F->doesThisDeclarationHaveABody() && F->getNumParams() &&
         !F->hasWrittenPrototype();
}

/// The `int a; char b;` of a K&R definition whose parameter is \p D.
static Span oldStyleDeclarations(const Index &Ix, const Decl *D) {
  const auto *F = dyn_cast<FunctionDecl>(D->getDeclContext());
  if (!F || !isOldStyle(F))
    return {};
  Span Names = parametersOf(Ix, F).Whole;
  return Names ? Span{Names.End, Ix.spanOf(F->getBody()).Begin} : Span();
}

bool pma::isDeclaredApart(const Index &Ix, const Decl *D) {
  return isa<ParmVarDecl>(D) &&
         oldStyleDeclarations(Ix, D).contains(Ix.tokenAt(D->getLocation()));
}

/// These start with a mark of their own, and not all end in `;` or `}`.
static Span extentInObjC(const Index &Ix, const Decl *D) {
  const Tokens &Toks = Ix.Toks;
  Span S = Ix.spanOf(D->getSourceRange());
  if (!S)
    return S;
  S.End += Toks[S.End - 1] == "@";
  if (Toks[S.End - 2] == "@" || Toks.isAny(S.End - 1, {";", "}"}))
    return S;
  TokenIndex End = Toks.find({S.End, Toks.size()}, ";");
  return {S.Begin, End == NoToken ? S.End : End + 1};
}

Span pma::extentOf(const Index &Ix, const Decl *D) {
  const Tokens &Toks = Ix.Toks;
  if (isa<ObjCContainerDecl, ObjCMethodDecl, ObjCPropertyDecl,
          ObjCPropertyImplDecl>(D))
    return extentInObjC(Ix, D);
  if (isDeclaredApart(Ix, D))
    for (Span Own : splitIntoFragments(Toks, oldStyleDeclarations(Ix, D)))
      if (Own.contains(Ix.tokenAt(D->getLocation())))
        return Own;
  Span S = Ix.spanOf(D->getSourceRange());
  const Span *File =
      llvm::find_if(Toks.files(), [&](Span F) { return F.contains(S); });
  if (!S || File == Toks.files().end() || isa<AccessSpecDecl>(D))
    return S;
  // Clang ends `int a(1);` at the 1.
  while (Toks.closes(S.End) && S.contains(Toks.partner(S.End)))
    ++S.End;
  while (S.Begin > File->Begin) {
    TokenIndex Before = S.Begin - 1;
    // `@end`, `@private` or `@implementation A` may come before.
    if (Toks[Before - 1] == "@" ||
        (Toks[Before - 2] == "@" && Toks[Before - 1] == "implementation"))
      break;
    if (Toks.isAny(Before, {";", "}", ":"}) || Toks.opens(Before) ||
        Toks.inDirective(Before))
      break;
    S.Begin = Toks.closes(Before) ? Toks.partner(Before) : Before;
  }
  if (Toks[S.End - 1] == ";" || (Toks[S.End - 1] == "}" && endsWithBlock(D)))
    return S;
  // A macro may have supplied the end.
  if (D->getEndLoc().isMacroID() && !Toks.isAny(S.End, {";", ","}))
    return S;
  for (TokenIndex I = S.End; I < File->End && !Toks.closes(I); I = Toks.skip(I))
    if (Toks[I] == ";" || (Toks[I] == "{" && D->getAsFunction()))
      return {S.Begin, Toks.skip(I)};
  return S;
}

Span pma::extentOf(const Index &Ix, const Stmt *S) {
  Span Range = Ix.spanOf(S);
  if (Range && !isa<CompoundStmt>(S) && Ix.Toks[Range.End - 1] != ";" &&
      Ix.Toks[Range.End] == ";")
    ++Range.End;
  return Range;
}

Span pma::outermostAround(const Index &Ix, const Decl *D) {
  while (!D->getLexicalDeclContext()->getRedeclContext()->isFileContext() ||
         isa<EnumDecl>(D->getLexicalDeclContext()))
    D = cast<Decl>(D->getLexicalDeclContext());
  return extentOf(Ix, D);
}

Span pma::interiorOf(const Index &Ix, const Decl *D) {
  SourceLocation End;
  if (const auto *Namespace = dyn_cast<NamespaceDecl>(D))
    End = Namespace->getRBraceLoc();
  else if (const auto *Linkage = dyn_cast<LinkageSpecDecl>(D))
    End = Linkage->getRBraceLoc();
  else if (const auto *Tag = dyn_cast<TagDecl>(D))
    End = Tag->getBraceRange().getEnd();
  TokenIndex Close = Ix.tokenAt(End);
  if (Ix.Toks[Close] != "}" || !Ix.Toks.closes(Close))
    return {};
  return {Ix.Toks.partner(Close) + 1, Close};
}

/// Whether Objective-C has made \p D for a property.
static bool isSynthesized(const Decl *D) {
  if (const auto *Variable = dyn_cast<ObjCIvarDecl>(D))
    return Variable->getSynthesize();
  return isa<ObjCPropertyImplDecl>(D) && D->getBeginLoc().isInvalid();
}

std::vector<const Decl *> pma::childrenOf(const Decl *Scope) {
  std::vector<const Decl *> Children;
  if (isa<TranslationUnitDecl, NamespaceDecl, LinkageSpecDecl, RecordDecl,
          ObjCContainerDecl>(Scope))
    for (const Decl *D : cast<DeclContext>(Scope)->decls())
      if (const auto *Tag = dyn_cast<TagDecl>(D);
          !D->isImplicit() && !isa<BindingDecl>(D) && !isSynthesized(D) &&
          !(Tag && Tag->isEmbeddedInDeclarator()) &&
          !(isa<VarTemplateSpecializationDecl>(D) &&
            !cast<VarTemplateSpecializationDecl>(D)
                 ->isExplicitSpecialization()))
        Children.push_back(D);
  return Children;
}

std::vector<Span> pma::gapsBetween(const Index &Ix, Span Area,
                                   ArrayRef<Span> Taken) {
  std::vector<Span> Gaps;
  for (Span Next : Taken) {
    if (!Area.overlaps(Next))
      continue;
    llvm::append_range(Gaps,
                       splitIntoFragments(Ix.Toks, {Area.Begin, Next.Begin}));
    Area.Begin = Next.End;
  }
  llvm::append_range(Gaps, splitIntoFragments(Ix.Toks, Area));
  return Gaps;
}

std::vector<Span> pma::gapsIn(const Index &Ix, const Decl *Scope) {
  std::vector<Span> Areas, Taken, Gaps;
  if (isa<TranslationUnitDecl>(Scope))
    Areas = Ix.files();
  else if (Span Interior = interiorOf(Ix, Scope);
           Interior && !isa<EnumDecl>(Scope))
    Areas = {Interior};
  else
    return Gaps;
  for (const Decl *Child : childrenOf(Scope))
    Taken.push_back(extentOf(Ix, Child));
  llvm::sort(Taken);
  for (Span Area : Areas)
    llvm::append_range(Gaps, gapsBetween(Ix, Area, Taken));
  return Gaps;
}

Declarator pma::declaratorOf(const Index &Ix, const NamedDecl *D) {
  const Tokens &Toks = Ix.Toks;
  TokenIndex Name = Ix.nameOf(D);
  Span All = isa<ParmVarDecl>(D) && !isDeclaredApart(Ix, D)
                 ? Ix.spanOf(D->getSourceRange())
                 : extentOf(Ix, D);
  if (!All.contains(Name))
    return {};
  All.End -= Toks[All.End - 1] == ";";
  std::vector<Span> Items = Toks.splitAtCommas(All, Ix.isCXX());
  auto Own =
      llvm::find_if(Items, [&](Span Item) { return Item.contains(Name); });
  if (Own == Items.end())
    return {};

  // The first declarator starts at its first `*`, `&` or `(`, or at its name.
  TokenIndex Start = Items.front().Begin;
  for (; Start < Items.front().End; Start = Toks.skip(Start)) {
    if (TokenIndex Angle = Toks.closingAngle(Start); Angle < Name)
      Start = Angle;
    else if (Start == Name || Toks.isAny(Start, {"*", "&", "&&"}) ||
             (Toks[Start] == "(" &&
              (Toks.partner(Start) > Name || Toks[Start + 1] == "*")) ||
             (Own != Items.begin() && Toks.isName(Start) &&
              (Toks.isAny(Start + 1, {",", "=", "[", ":"}) ||
               (Toks[Start + 1] == "(" && Toks[Toks.skip(Start + 1)] == ","))))
      break;
  }
  Declarator Parts{{All.Begin, Start}, *Own, {}, Name, Items.size() == 1};
  if (Own == Items.begin())
    Parts.Whole.Begin = Start;
  const auto *Variable = dyn_cast<VarDecl>(D);
  if (TokenIndex Equals = Toks.find(Parts.Whole, "="); Equals != NoToken)
    Parts.Initializer = {Equals, Own->End};
  else if (Toks[Own->End - 1] == "}" ||
           (Variable && Variable->getInitStyle() == VarDecl::CallInit &&
            Toks[Own->End - 1] == ")" && Toks[Name + 1] == "("))
    Parts.Initializer = {Toks.partner(Own->End - 1), Own->End};
  if (!Parts.Whole.contains(Name) ||
      (Parts.Initializer && Parts.Initializer.Begin <= Name))
    return {};
  return Parts;
}

List pma::listAt(const Index &Ix, TokenIndex Open) {
  const Tokens &Toks = Ix.Toks;
  TokenIndex Close =
      Toks.opens(Open) ? Toks.partner(Open) : Toks.closingAngle(Open);
  if (Close == NoToken)
    return {};
  return {{Open, Close + 1}, Toks.splitAtCommas({Open + 1, Close}, Ix.isCXX())};
}

List pma::parametersOf(const Index &Ix, const FunctionDecl *F) {
  FunctionTypeLoc Type = F->getFunctionTypeLoc();
  TokenIndex Open = Type ? Ix.tokenAt(Type.getLParenLoc()) : NoToken;
  return Ix.Toks[Open] == "(" ? listAt(Ix, Open) : List();
}

Span pma::launchAt(const Index &Ix, TokenIndex Open) {
  const Tokens &Toks = Ix.Toks;
  if (Toks[Open] != "<<" || Toks[Open + 1] != "<")
    return {};
  for (TokenIndex I = Open; I < Toks.size() && Toks[I] != ";"; I = Toks.skip(I))
    if (I > Open + 3 && Toks[I] == "(" && Toks.text({I - 3, I}) == ">>>")
      return {Open, I};
  return {};
}

List pma::argumentsOf(const Index &Ix, const Reference &R) {
  if (const auto *Construct = dyn_cast_or_null<CXXConstructExpr>(R.E))
    return listAt(Ix, Ix.tokenAt(Construct->getParenOrBraceRange().getBegin()));
  TokenIndex Open = qualifiedName(Ix, R.At).End;
  Open += launchAt(Ix, Open).size();
  return Ix.Toks[Open] == "(" ? listAt(Ix, Open) : List();
}

Span pma::withoutDesignators(const Index &Ix, Span Element) {
  TokenIndex Equals = Ix.Toks.find(Element, "=");
  if (Equals != NoToken && Ix.Toks.isAny(Element.Begin, {".", "["}))
    Element.Begin = Equals + 1;
  return Element;
}

Span pma::qualifiedName(const Index &Ix, TokenIndex Name) {
  const Tokens &Toks = Ix.Toks;
  Span S{Name, Name + 1};
  if (TokenIndex Close = Toks.closingAngle(S.End);
      Ix.isCXX() && Close != NoToken)
    S.End = Close + 1;
  for (;;) {
    TokenIndex Colons = S.Begin - 1 - (Toks[S.Begin - 1] == "template");
    if (Toks[Colons] != "::")
      break;
    TokenIndex Open = Toks.openingAngle(Colons - 1);
    TokenIndex Scope = (Open == NoToken ? Colons : Open) - 1;
    S.Begin = Toks.isName(Scope) ? Scope : Colons;
    if (S.Begin == Colons)
      break;
  }
  S.Begin -=
      Toks.isAny(S.Begin - 1, {"typename", "struct", "class", "union", "enum"});
  return S;
}

bool pma::isBase(const Index &Ix, Span Type) {
  return Ix.Toks.isAny(Type.Begin - 1,
                       {":", "public", "protected", "private", "virtual"}) &&
         Ix.Toks.isAny(Type.End, {"{", ",", "("});
}

const Stmt *pma::userOf(const Index &Ix, const Stmt *E) {
  do
    E = Ix.parentOf(E);
  while (isa_and_nonnull<ParenExpr>(E));
  return E;
}

const Expr *pma::callOf(const Index &Ix, const Reference &R) {
  const auto *Call =
      dyn_cast_or_null<CallExpr>(R.E ? userOf(Ix, R.E) : nullptr);
  return Call && Call->getCallee()->IgnoreParenImpCasts() == R.E ? Call
                                                                 : nullptr;
}

bool pma::isStatement(const Index &Ix, const Stmt *S) {
  const Stmt *Parent = Ix.parentOf(S);
  while (Ix.wrapperOf(S) != Parent)
    S = Ix.wrapperOf(S);
  if (!Parent)
    return false;
  if (const auto *If = dyn_cast<IfStmt>(Parent))
    return S == If->getThen() || S == If->getElse();
  if (const auto *Do = dyn_cast<DoStmt>(Parent))
    return S == Do->getBody();
  if (const auto *For = dyn_cast<CXXForRangeStmt>(Parent))
    return S == For->getBody();
  if (const auto *Case = dyn_cast<SwitchCase>(Parent))
    return S == Case->getSubStmt();
  if (isa<ForStmt, WhileStmt, SwitchStmt, ObjCForCollectionStmt>(Parent))
    return Ix.spanOf(S).End == Ix.spanOf(Parent).End;
  return isa<CompoundStmt, LabelStmt, AttributedStmt>(Parent);
}

bool pma::isModified(const Index &Ix, const Expr *E) {
  const Stmt *User = userOf(Ix, E);
  if (const auto *Asm = dyn_cast_or_null<AsmStmt>(User))
    return is_contained(Asm->outputs(), E);
  if (const auto *Binary = dyn_cast_or_null<BinaryOperator>(User))
    return Binary->isAssignmentOp() &&
           Binary->getLHS()->IgnoreParens() == E->IgnoreParens();
  const auto *Unary = dyn_cast_or_null<UnaryOperator>(User);
  return Unary &&
         (Unary->isIncrementDecrementOp() || Unary->getOpcode() == UO_AddrOf);
}

bool pma::isPrimary(const Expr *E) {
  E = E->IgnoreImplicit();
  if (const auto *Operator = dyn_cast<CXXOperatorCallExpr>(E))
    return Operator->getOperator() == OO_Call ||
           Operator->getOperator() == OO_Subscript;
  return !isa<BinaryOperator, UnaryOperator, AbstractConditionalOperator,
              CStyleCastExpr, CXXRewrittenBinaryOperator, CXXNewExpr>(E);
}

bool pma::isOperand(const Index &Ix, const Stmt *E) {
  const Stmt *Parent = Ix.parentOf(E);
  if (!isa_and_nonnull<Expr>(Parent) || isa<ParenExpr, InitListExpr>(Parent))
    return false;
  if (const auto *Binary = dyn_cast<BinaryOperator>(Parent))
    if (Binary->isAssignmentOp())
      return false;
  // Between brackets and commas, as an argument or a subscript is.
  Span S = Ix.spanOf(E);
  return !Ix.Toks.isAny(S.Begin - 1, {"(", ",", "["}) ||
         !Ix.Toks.isAny(S.End, {")", ",", "]"}) ||
         Ix.spanOf(Parent).Begin == S.Begin;
}
