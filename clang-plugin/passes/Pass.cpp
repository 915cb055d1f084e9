#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

/// Whether \p D declares a function in a way that others may share: `int f(),
/// g();`.
static bool isPlainPrototype(const NamedDecl *D) {
  const auto *F = dyn_cast<FunctionDecl>(D);
  return F && F->getIdentifier() && !F->isThisDeclarationADefinition() &&
         F->getTemplatedKind() == FunctionDecl::TK_NonTemplate;
}

void pma::removeDeclarator(const Index &Ix, const NamedDecl *D, Rewrite &R) {
  Declarator Parts;
  if (isa<VarDecl, FieldDecl, TypedefDecl>(D) || isPlainPrototype(D))
    Parts = declaratorOf(Ix, D);
  if (Parts && !Parts.IsAlone) {
    R.removeItem(Parts.Whole);
    return;
  }
  Span Extent = extentOf(Ix, D);
  // `struct S { ... } s;` keeps its type, and `for (int i;` its semicolon.
  if (Parts && Ix.Toks.find(Parts.Specifiers, "{") != NoToken)
    Extent = Parts.Whole;
  else if (Extent && Ix.Toks[Extent.Begin - 1] == "(")
    --Extent.End;
  R.remove(Extent);
}

void pma::removeEntity(const Index &Ix, const NamedDecl *D, Rewrite &R) {
  // The first edit names the unit, so it must not depend on the order here.
  removeDeclarator(Ix, D, R);
  for (const Decl *Other : D->redecls())
    if (Other != D && Ix.tokenAt(Other->getLocation()) != NoToken &&
        !Other->isImplicit() &&
        !(isa<TagDecl>(Other) &&
          cast<TagDecl>(Other)->isEmbeddedInDeclarator()))
      removeDeclarator(Ix, cast<NamedDecl>(Other), R);
}

StringRef pma::exportOf(const Index &Ix, Span Neighbour) {
  return Ix.Toks[Neighbour.Begin] == "export" ? "export " : "";
}

void pma::keepInterior(const Index &Ix, const Decl *Block, Rewrite &R) {
  Span Whole = extentOf(Ix, Block), Interior = interiorOf(Ix, Block);
  if (Interior && !exportOf(Ix, Whole).empty())
    R.keepOnly({Whole.Begin + 1, Whole.End},
               {Interior.Begin - 1, Interior.End + 1});
  else
    R.keepOnly(Whole, Interior);
}

void pma::stripMethod(const Index &Ix, const Decl *Member, Rewrite &R) {
  const auto *Method = dyn_cast_or_null<CXXMethodDecl>(Member->getAsFunction());
  if (TokenIndex After = Method ? parametersOf(Ix, Method).Whole.End : NoToken;
      Ix.Toks[After] == "const")
    R.remove(After);
}

llvm::DenseSet<const Stmt *> pma::indispensableReturns(const Index &Ix) {
  llvm::DenseSet<const Stmt *> Returns;
  for (const FunctionDecl *F : Ix.all<FunctionDecl>())
    if (F->isConstexprSpecified() && F->doesThisDeclarationHaveABody() &&
        !F->getReturnType()->isVoidType() &&
        !F->getDeclaredReturnType()->getContainedAutoType())
      if (const auto *Block = dyn_cast_or_null<CompoundStmt>(F->getBody());
          Block && isa_and_nonnull<ReturnStmt>(Block->body_back()))
        Returns.insert(Block->body_back());
  return Returns;
}

std::vector<const NamedDecl *> pma::membersUsedOutside(const Index &Ix,
                                                       const TagDecl *Class) {
  std::vector<const NamedDecl *> Used;
  const TagDecl *Definition = Class->getDefinition();
  if (!Definition)
    return Used;
  Span Extent = extentOf(Ix, Definition);
  auto IsOutside = [&](const Reference &Use) {
    return !Extent.contains(Use.At);
  };
  for (const Decl *Member : childrenOf(Definition))
    if (const auto *Named = dyn_cast<NamedDecl>(Member);
        Named && Named->getIdentifier() &&
        llvm::any_of(Ix.referencesTo(Named), IsOutside))
      Used.push_back(Named);
  return Used;
}

std::string pma::fitted(const Index &Ix, StringRef Text, const Expr *Value,
                        const Stmt *Place) {
  const auto *Binary = dyn_cast<BinaryOperator>(Value->IgnoreImplicit());
  bool Loose = (Binary && Binary->isCommaOp()) ||
               (!isPrimary(Value) && isOperand(Ix, Place));
  return Loose ? ("(" + Text + ")").str() : Text.str();
}

std::string pma::spell(const Index &Ix, QualType Type, StringRef Declarator) {
  if (Type.isNull() || Type->isDependentType() || Type->containsErrors())
    return "";
  PrintingPolicy Policy = Ix.Ctx.getPrintingPolicy();
  Policy.SuppressUnwrittenScope = Policy.SuppressInlineNamespace = true;
  std::string Text = Declarator.str();
  Type.getCanonicalType().getAsStringInternal(Text, Policy);
  for (StringRef Unspeakable : {"(lambda", "(unnamed", "(anonymous"})
    if (StringRef(Text).contains(Unspeakable))
      return "";
  return Text == "unsigned int" ? "unsigned" : Text;
}

std::string pma::spell(const Index &Ix, const TemplateArgument &Argument) {
  switch (Argument.getKind()) {
  case TemplateArgument::Type:
    return spell(Ix, Argument.getAsType());
  case TemplateArgument::Integral:
    return llvm::toString(Argument.getAsIntegral(), 10);
  case TemplateArgument::Template:
    if (const TemplateDecl *Template =
            Argument.getAsTemplate().getAsTemplateDecl())
      return Template->getQualifiedNameAsString();
    return "";
  case TemplateArgument::Pack:
    return Argument.pack_size() ? spell(Ix, *Argument.pack_begin()) : "";
  default:
    return "";
  }
}

const TemplateArgumentList *
pma::templateArgumentsOf(const NamedDecl *Instance) {
  if (const auto *Class = dyn_cast<ClassTemplateSpecializationDecl>(Instance))
    return &Class->getTemplateArgs();
  const auto *F = dyn_cast<FunctionDecl>(Instance);
  return F ? F->getTemplateSpecializationArgs() : nullptr;
}

bool pma::isDeclaredAt(const Index &Ix, QualType Type, TokenIndex Place) {
  while (!Type->getPointeeType().isNull())
    Type = Type->getPointeeType();
  const TagDecl *Tag = Type->getAsTagDecl();
  if (!Tag)
    return true;
  if (const auto *Instance = dyn_cast<ClassTemplateSpecializationDecl>(Tag))
    for (const TemplateArgument &Argument :
         Instance->getTemplateArgs().asArray())
      if (Argument.getKind() == TemplateArgument::Type &&
          !isDeclaredAt(Ix, Argument.getAsType(), Place))
        return false;
  TokenIndex First =
      Ix.tokenAt(Ix.patternOf(Tag)->getCanonicalDecl()->getLocation());
  return First == NoToken || First < Place;
}

std::string pma::addressOf(const Index &Ix, const FunctionDecl *F) {
  if (F->isImplicit() || !F->doesThisDeclarationHaveABody() ||
      isa<CXXConstructorDecl, CXXDestructorDecl>(F))
    return "";
  std::string Name = "&";
  llvm::raw_string_ostream OS(Name);
  F->getNameForDiagnostic(OS, Ix.Ctx.getPrintingPolicy(), /*Qualified=*/true);
  return StringRef(Name).contains("(lambda") ||
                 StringRef(Name).contains("(anonymous")
             ? ""
             : Name;
}

std::vector<Span> pma::initializersOf(const Index &Ix, const FieldDecl *Field) {
  std::vector<Span> Elements;
  // That of an Objective-C class is in no record.
  if (!Field->getParent())
    return Elements;
  llvm::DenseSet<const InitListExpr *> Seen;
  std::vector<const InitListExpr *> Pending;
  for (const InitListExpr *Written : Ix.all<InitListExpr>())
    Pending.push_back(Written->getSemanticForm() ? Written->getSemanticForm()
                                                 : Written);
  for (size_t Next = 0; Next < Pending.size(); ++Next) {
    const InitListExpr *Checked = Pending[Next];
    if (!Seen.insert(Checked).second || Checked->getType().isNull())
      continue;
    for (const Expr *Element : Checked->inits())
      if (const auto *Inner = dyn_cast_or_null<InitListExpr>(Element))
        Pending.push_back(Inner);
    const RecordDecl *Record = Checked->getType()->getAsRecordDecl();
    if (Record != Field->getParent())
      continue;
    unsigned Place = isa<CXXRecordDecl>(Record)
                         ? cast<CXXRecordDecl>(Record)->getNumBases()
                         : 0;
    for (const FieldDecl *Earlier : Record->fields())
      Place += Earlier->getFieldIndex() < Field->getFieldIndex() &&
               !Earlier->isUnnamedBitField();
    if (Record->isUnion())
      Place = Checked->getInitializedFieldInUnion() == Field ? 0 : ~0U;
    if (Place >= Checked->getNumInits() || !Checked->getInit(Place))
      continue;
    Span Element = Ix.spanOf(Checked->getInit(Place));
    if (Element && Ix.Toks.isAny(Element.Begin - 1, {"{", ","}) &&
        Ix.Toks.isAny(Element.End, {"}", ","}) &&
        !Ix.Toks.isAny(Element.Begin, {"}", ".", "["}))
      Elements.push_back(Element);
  }
  for (const DesignatedInitExpr *E : Ix.all<DesignatedInitExpr>())
    if (Span Element = Ix.spanOf(E))
      for (const DesignatedInitExpr::Designator &D : E->designators())
        if (D.isFieldDesignator() && D.getFieldDecl() == Field)
          Elements.push_back(Element);
  return Elements;
}

Variables::Variables(const Index &Ix) {
  for (const VarDecl *V : Ix.all<VarDecl>()) {
    if (Ix.nameOf(V) == NoToken || V->getDescribedVarTemplate() ||
        isa<VarTemplateSpecializationDecl>(V) || V->isParameterPack() ||
        V->isStaticDataMember())
      continue;
    const auto *Owner = dyn_cast<FunctionDecl>(V->getDeclContext());
    All.push_back({V, Ix.nameOf(V),
                   V->isFileVarDecl() ? Span{0, NoToken}
                   : Owner            ? Ix.spanOf(Owner->getSourceRange())
                                      : Span()});
  }
  llvm::stable_sort(
      All, [](const Entry &A, const Entry &B) { return A.Name < B.Name; });
}

ArrayRef<Variables::Entry> Variables::before(TokenIndex Place) const {
  constexpr size_t MaxEntries = 200;
  auto End = llvm::partition_point(
      All, [&](const Entry &E) { return E.Name <= Place; });
  return ArrayRef(All).take_front(End - All.begin()).take_back(MaxEntries);
}
