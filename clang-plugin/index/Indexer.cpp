//===- Indexer.cpp - The AST visitor behind Index -------------------------===//

#include "clang-plugin/index/Index.h"
#include "clang/AST/RecursiveASTVisitor.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace clang;
using llvm::SaveAndRestore;

static bool isInstance(const Decl *D) {
  if (const auto *F = dyn_cast<FunctionDecl>(D))
    return F->isTemplateInstantiation() || F->isImplicit();
  if (const auto *C = dyn_cast<ClassTemplateSpecializationDecl>(D))
    return !C->isExplicitSpecialization();
  if (const auto *V = dyn_cast<VarTemplateSpecializationDecl>(D))
    return !V->isExplicitSpecialization();
  return D->isImplicit() && isa<TemplateDecl, RecordDecl>(D);
}

/// Whether \p S is the `x(1)` of `T x(1);`, or a base's initializer. Nothing
/// else can stand in its place.
static bool isDirectInitializer(const Stmt *S) {
  const auto *Construct = dyn_cast<CXXConstructExpr>(S);
  return Construct && !isa<CXXTemporaryObjectExpr>(S) &&
         Construct->getBeginLoc() !=
             Construct->getParenOrBraceRange().getBegin();
}

namespace pma {

// RecursiveASTVisitor fixes the names, and calls them on this very class.
// NOLINTBEGIN(readability-identifier-naming)
class Indexer : public RecursiveASTVisitor<Indexer> {
  using Base = RecursiveASTVisitor<Indexer>;

public:
  Indexer(Index &Ix, bool Detailed) : Ix(Ix), Detailed(Detailed) {}

  bool shouldVisitTemplateInstantiations() const { return true; }
  bool shouldVisitImplicitCode() const { return true; }
  bool shouldWalkTypesOfTypeLocs() const { return false; }

  bool TraverseDecl(Decl *D) {
    if (!D || (!isa<TranslationUnitDecl>(D) && D->getDeclContext() &&
               D->getLexicalDeclContext()->isTranslationUnit() &&
               Ix.tokenAt(D->getLocation()) == NoToken))
      return true;
    SaveAndRestore InInstance(Implied, Implied || isInstance(D));
    // The initializer of a local belongs to its statement; nothing else does.
    bool Detach = !isa<VarDecl>(D);
    if (Detach)
      Path.push_back(nullptr);
    Base::TraverseDecl(D);
    if (Detach)
      Path.pop_back();
    return true;
  }

  bool VisitDecl(Decl *D) {
    const auto *Named = dyn_cast<NamedDecl>(D);
    if (Implied) {
      if (Named && !isa<ParmVarDecl>(D))
        Ix.Instances.push_back(Named);
    } else if (!D->isImplicit() && Seen.insert(D).second) {
      Ix.Decls.push_back(D);
      TokenIndex At = Ix.tokenAt(D->getLocation());
      bool Wraps =
          isa<TemplateDecl>(D) && cast<TemplateDecl>(D)->getTemplatedDecl();
      if (Named && !Wraps && D->getLocation().isFileID() && At != NoToken)
        Ix.DeclaredAt.try_emplace(At, Named);
    }
    return true;
  }

  bool dataTraverseStmtPre(Stmt *S) {
    if (!Implied && Ix.Parents.try_emplace(S, Path.back()).second &&
        !isImplicit(S) && !isDirectInitializer(S) &&
        (Detailed || !isa<Expr>(S) || isa<CallExpr>(S)))
      Ix.Stmts.push_back(S);
    Path.push_back(S);
    return true;
  }
  bool dataTraverseStmtPost(Stmt *) {
    Path.pop_back();
    return true;
  }

  bool TraverseLambdaExpr(LambdaExpr *E) {
    for (auto [Capture, Init] : zip(E->captures(), E->capture_inits())) {
      SaveAndRestore Unwritten(Implied, Implied || Capture.isImplicit());
      TraverseLambdaCapture(E, &Capture, Init);
    }
    if (FunctionTemplateDecl *Generic = E->getDependentCallOperator())
      return Base::TraverseFunctionTemplateDecl(Generic);
    return TraverseDecl(E->getCallOperator());
  }

  bool TraverseCXXForRangeStmt(CXXForRangeStmt *S) {
    TraverseStmt(S->getInit());
    TraverseStmt(S->getRangeInit());
    if (VarDecl *Variable = S->getLoopVariable()) {
      VisitDecl(Variable);
      if (TypeSourceInfo *Type = Variable->getTypeSourceInfo())
        TraverseTypeLoc(Type->getTypeLoc());
    }
    TraverseStmt(S->getBody());
    SaveAndRestore Unwritten(Implied, true);
    for (Stmt *Part : S->children())
      if (Part != S->getBody())
        TraverseStmt(Part);
    return true;
  }

  bool TraverseInitListExpr(InitListExpr *E) {
    InitListExpr *Written = E->getSyntacticForm() ? E->getSyntacticForm() : E;
    InitListExpr *Checked = E->getSemanticForm() ? E->getSemanticForm() : E;
    for (Expr *Element : Written->inits())
      TraverseStmt(Element);
    SaveAndRestore Unwritten(Implied, true);
    implyInitializers(Checked, E->getBeginLoc());
    return true;
  }

  bool TraverseConstructorInitializer(CXXCtorInitializer *Init) {
    SaveAndRestore Unwritten(Implied, Implied || !Init->isWritten());
    if (Init->isWritten())
      refer(Init->getSourceLocation(), Init->getAnyMember());
    return Base::TraverseConstructorInitializer(Init);
  }

  bool TraverseNestedNameSpecifierLoc(NestedNameSpecifierLoc Scope) {
    if (Scope)
      refer(Scope.getLocalBeginLoc(),
            compat::namespaceOf(Scope.getNestedNameSpecifier()));
    return Base::TraverseNestedNameSpecifierLoc(Scope);
  }

  bool TraverseTemplateArgumentLoc(const TemplateArgumentLoc &Argument) {
    TemplateArgument::ArgKind Kind = Argument.getArgument().getKind();
    if (Kind == TemplateArgument::Template ||
        Kind == TemplateArgument::TemplateExpansion)
      refer(Argument.getTemplateNameLoc(),
            Argument.getArgument().getAsTemplateOrTemplatePattern());
    return Base::TraverseTemplateArgumentLoc(Argument);
  }

  bool VisitConceptReference(ConceptReference *R) {
    refer(R->getConceptNameLoc(), R->getFoundDecl());
    return refer(R->getConceptNameLoc(), R->getNamedConcept());
  }

  bool VisitUsingDecl(UsingDecl *D) {
    for (const UsingShadowDecl *Shadow : D->shadows())
      if (!isa<ConstructorUsingShadowDecl>(Shadow))
        add(D->getLocation(),
            Implied ? Reference::Implied : Reference::Possible,
            Shadow->getTargetDecl());
    // What it names may be there only through another using-declaration.
    if (const auto *Scope = dyn_cast_or_null<NamespaceDecl>(
            compat::namespaceOf(D->getQualifier())))
      for (const NamedDecl *Found : Scope->lookup(D->getDeclName()))
        referThrough(D->getLocation(), Found);
    return true;
  }
  bool VisitUsingEnumDecl(UsingEnumDecl *D) {
    return refer(D->getLocation(), D->getEnumDecl());
  }
  bool VisitUsingDirectiveDecl(UsingDirectiveDecl *D) {
    return refer(D->getIdentLocation(), D->getNominatedNamespaceAsWritten());
  }
  bool VisitNamespaceAliasDecl(NamespaceAliasDecl *D) {
    return refer(D->getTargetNameLoc(), D->getAliasedNamespace());
  }

  bool VisitExpr(Expr *E) {
    if (Implied && Detailed && !isImplicit(E) && !E->isValueDependent() &&
        !E->getType().isNull() && E->getType()->isIntegralOrEnumerationType())
      remember(Ix.ResolvedValues, Ix.spanOf(E), static_cast<const Expr *>(E));
    return true;
  }
  bool VisitCallExpr(CallExpr *E) {
    if (Detailed && E->getDirectCallee())
      Ix.AllCalls.push_back(E);
    return true;
  }
  bool VisitDeclRefExpr(DeclRefExpr *E) {
    referThrough(E->getLocation(), E->getFoundDecl());
    return refer(E->getLocation(), E->getDecl(), E);
  }
  bool VisitMemberExpr(MemberExpr *E) {
    SourceLocation At =
        E->getMemberLoc().isValid() ? E->getMemberLoc() : E->getExprLoc();
    referThrough(At, E->getFoundDecl().getDecl());
    return refer(At.isValid() ? At : E->getBeginLoc(), E->getMemberDecl(), E);
  }
  bool VisitOverloadExpr(OverloadExpr *E) {
    for (const NamedDecl *Candidate : E->decls()) {
      referThrough(E->getNameLoc(), Candidate);
      add(E->getNameLoc(), Reference::Possible, Candidate->getUnderlyingDecl(),
          E);
    }
    return true;
  }
  bool VisitDependentScopeDeclRefExpr(DependentScopeDeclRefExpr *E) {
    return guessMember(E->getLocation(), E->getQualifier(), E->getDeclName(),
                       E);
  }
  bool VisitCXXConstructExpr(CXXConstructExpr *E) {
    if (InheritedConstructor From =
            E->getConstructor()->getInheritedConstructor())
      add(E->getLocation(), Reference::Implied, From.getConstructor(), E);
    return refer(E->getLocation(), E->getConstructor(), E);
  }
  bool VisitCXXNewExpr(CXXNewExpr *E) {
    return refer(E->getBeginLoc(), E->getOperatorNew());
  }
  bool VisitCXXDeleteExpr(CXXDeleteExpr *E) {
    return refer(E->getBeginLoc(), E->getOperatorDelete());
  }
  bool VisitSizeOfPackExpr(SizeOfPackExpr *E) {
    return refer(E->getPackLoc(), E->getPack());
  }
  bool VisitGotoStmt(GotoStmt *S) {
    return refer(S->getLabelLoc(), S->getLabel());
  }
  bool VisitAddrLabelExpr(AddrLabelExpr *E) {
    return refer(E->getLabelLoc(), E->getLabel());
  }
  bool VisitGCCAsmStmt(GCCAsmStmt *S) {
    for (const AddrLabelExpr *Target : S->labels())
      refer(Target->getLabelLoc(), Target->getLabel());
    return true;
  }
  bool VisitDesignatedInitExpr(DesignatedInitExpr *E) {
    for (const DesignatedInitExpr::Designator &D : E->designators())
      if (D.isFieldDesignator())
        refer(D.getFieldLoc(), D.getFieldDecl());
    return true;
  }
  bool VisitOffsetOfExpr(OffsetOfExpr *E) {
    for (unsigned I = 0; I < E->getNumComponents(); ++I)
      if (const OffsetOfNode &N = E->getComponent(I);
          N.getKind() == OffsetOfNode::Field)
        refer(N.getEndLoc(), N.getField());
    return true;
  }

  bool VisitObjCIvarRefExpr(ObjCIvarRefExpr *E) {
    return refer(E->getLocation(), E->getDecl(), E);
  }
  bool VisitObjCPropertyRefExpr(ObjCPropertyRefExpr *E) {
    return E->isImplicitProperty() ||
           refer(E->getLocation(), E->getExplicitProperty(), E);
  }
  bool VisitObjCMessageExpr(ObjCMessageExpr *E) {
    return refer(E->getSelectorStartLoc(), E->getMethodDecl(), E);
  }
  bool VisitObjCProtocolLoc(ObjCProtocolLoc Name) {
    return refer(Name.getLocation(), Name.getProtocol());
  }
  bool VisitObjCInterfaceTypeLoc(ObjCInterfaceTypeLoc T) {
    return refer(T.getNameLoc(), T.getIFaceDecl());
  }
  bool VisitObjCImplDecl(ObjCImplDecl *D) {
    return refer(D->getLocation(), D->getClassInterface());
  }
  bool VisitObjCCategoryDecl(ObjCCategoryDecl *D) {
    return refer(D->getLocation(), D->getClassInterface());
  }
  bool VisitObjCPropertyImplDecl(ObjCPropertyImplDecl *D) {
    refer(D->getLocation(), D->getPropertyIvarDecl());
    return refer(D->getLocation(), D->getPropertyDecl());
  }

  bool VisitTypeLoc(TypeLoc T) {
    if (Detailed && !Implied)
      Ix.Types.push_back(T);
    else if (Detailed && !T.getType()->isDependentType())
      remember(Ix.ResolvedTypes, Ix.spanOf(T.getSourceRange()),
               T.getType().getCanonicalType());
    return true;
  }
  bool VisitTypedefTypeLoc(TypedefTypeLoc T) {
    return refer(T.getNameLoc(), T.getTypePtr()->getDecl());
  }
  bool VisitTagTypeLoc(TagTypeLoc T) {
    return refer(T.getNameLoc(), T.getDecl());
  }
  bool VisitInjectedClassNameTypeLoc(InjectedClassNameTypeLoc T) {
    return refer(T.getNameLoc(), T.getDecl());
  }
  bool VisitTemplateTypeParmTypeLoc(TemplateTypeParmTypeLoc T) {
    return refer(T.getNameLoc(), T.getDecl());
  }
  bool VisitUnresolvedUsingTypeLoc(UnresolvedUsingTypeLoc T) {
    return refer(T.getNameLoc(), T.getDecl());
  }
  bool VisitUsingTypeLoc(UsingTypeLoc T) {
    referThrough(T.getNameLoc(), compat::shadowOf(T));
    return refer(T.getNameLoc(), compat::shadowOf(T)->getTargetDecl());
  }
  bool VisitTemplateSpecializationTypeLoc(TemplateSpecializationTypeLoc T) {
    const TemplateSpecializationType *Type = T.getTypePtr();
    if (!Type->isTypeAlias() && !Type->isDependentType())
      add(T.getTemplateNameLoc(), Reference::Implied,
          Type->getAsCXXRecordDecl());
    return refer(T.getTemplateNameLoc(), Type->getTemplateName());
  }
  bool VisitDeducedTemplateSpecializationTypeLoc(
      DeducedTemplateSpecializationTypeLoc T) {
    if (const TemplateDecl *Template =
            T.getTypePtr()->getTemplateName().getAsTemplateDecl())
      Ix.Deduced.insert(Template);
    return refer(T.getTemplateNameLoc(), T.getTypePtr()->getTemplateName());
  }
  bool VisitDependentNameTypeLoc(DependentNameTypeLoc T) {
    return guessMember(T.getNameLoc(), T.getTypePtr()->getQualifier(),
                       T.getTypePtr()->getIdentifier(), nullptr);
  }

private:
  template <typename T>
  static void remember(Index::BySpan<T> &Lists, Span S, T Item) {
    constexpr size_t MaxKept = 3;
    if (!S)
      return;
    auto &List = Lists[{S.Begin, S.End}];
    if (List.size() < MaxKept && !is_contained(List, Item))
      List.push_back(Item);
  }

  void add(SourceLocation Loc, Reference::Origin From, const NamedDecl *Target,
           const Expr *E = nullptr) {
    if (!Target || (Implied && From == Reference::Possible))
      return;
    // Most of what instantiations mention are their own locals.
    if (Implied && isa<VarDecl>(Target) &&
        cast<VarDecl>(Target)->isLocalVarDeclOrParm())
      return;
    if (TokenIndex At = Ix.tokenAt(Loc); At != NoToken)
      Ix.References.push_back({At, From, Target, E});
  }

  bool refer(SourceLocation Loc, const NamedDecl *Target,
             const Expr *E = nullptr) {
    add(Loc, Implied ? Reference::Implied : Reference::Written, Target, E);
    return true;
  }

  bool refer(SourceLocation Loc, TemplateName Name) {
    referThrough(Loc, Name.getAsUsingShadowDecl());
    return refer(Loc, Name.getAsTemplateDecl());
  }

  void referThrough(SourceLocation Loc, const NamedDecl *Found) {
    if (const auto *Shadow = dyn_cast_or_null<UsingShadowDecl>(Found))
      add(Loc, Reference::Implied, Shadow->getIntroducer());
  }

  /// `Trait<T>::name` may well mean the member of the primary template.
  bool guessMember(SourceLocation Loc, compat::Scope Scope,
                   DeclarationName Name, const Expr *E) {
    const Type *Owner = compat::typeOf(Scope);
    const auto *Id =
        Owner ? Owner->getAs<TemplateSpecializationType>() : nullptr;
    const auto *Template = dyn_cast_or_null<ClassTemplateDecl>(
        Id ? Id->getTemplateName().getAsTemplateDecl() : nullptr);
    if (Template && Template->getTemplatedDecl()->hasDefinition())
      for (const NamedDecl *Member :
           Template->getTemplatedDecl()->getDefinition()->lookup(Name))
        add(Loc, Reference::Possible, Member, E);
    return true;
  }

  /// The fields that a list fills, and the constructors that it calls.
  void implyInitializers(InitListExpr *List, SourceLocation At) {
    if (const RecordDecl *Record = List->getType().isNull()
                                       ? nullptr
                                       : List->getType()->getAsRecordDecl())
      for (const FieldDecl *Field : Record->fields())
        refer(At, Field);
    for (Expr *Element : List->inits()) {
      if (auto *Inner = dyn_cast_or_null<InitListExpr>(Element)) {
        if (!Inner->getSyntacticForm())
          implyInitializers(Inner, At);
      } else if (Element && Ix.isCXX() && !Element->getType().isNull() &&
                 Element->getType()->isRecordType() &&
                 Seen.insert(Element).second) {
        TraverseStmt(Element);
      }
    }
  }

  Index &Ix;
  bool Detailed;
  /// Whether we are in code that nobody wrote as it stands.
  bool Implied = false;
  std::vector<const Stmt *> Path{nullptr};
  llvm::DenseSet<const void *> Seen;
};
// NOLINTEND(readability-identifier-naming)

void walkAST(Index &Ix, bool Detailed) {
  Indexer(Ix, Detailed).TraverseAST(Ix.Ctx);
}

} // namespace pma
