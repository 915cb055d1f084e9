#include "clang-plugin/passes/functions/Inliner.h"

using namespace clang;
using namespace pma;

const Stmt *pma::statementAround(const Index &Ix, const Stmt *S) {
  while (S && !isStatement(Ix, S))
    S = Ix.parentOf(S);
  return S;
}

Span pma::bodyAround(const Index &Ix, const Stmt *S) {
  while (Ix.parentOf(S))
    S = Ix.parentOf(S);
  return Ix.spanOf(S);
}

/// The depth and the index of a template's parameter.
static std::pair<unsigned, unsigned> positionOf(const NamedDecl *Parameter) {
  if (const auto *Type = dyn_cast<TemplateTypeParmDecl>(Parameter))
    return {Type->getDepth(), Type->getIndex()};
  if (const auto *Value = dyn_cast<NonTypeTemplateParmDecl>(Parameter))
    return {Value->getDepth(), Value->getIndex()};
  const auto *Template = cast<TemplateTemplateParmDecl>(Parameter);
  return {Template->getDepth(), Template->getIndex()};
}

Inliner::Inliner(const Index &Ix)
    : Ix(Ix), ThroughThis(Ix.Toks.size()), Fresh(Ix.Toks) {
  for (const Reference &Use : Ix.References)
    if (const auto *Member = dyn_cast_or_null<MemberExpr>(Use.E);
        Member && Ix.Toks.isName(Use.At) && Member->isImplicitAccess() &&
        !Ix.Toks.isAny(Use.At - 1, {".", "->"}) && Use.Target->getIdentifier())
      ThroughThis.set(qualifiedName(Ix, Use.At).Begin);
  for (const VarDecl *V : Ix.all<VarDecl>())
    Locals[V->getDeclContext()].push_back(V);
}

std::string Inliner::accessThrough(const Expr *E,
                                   const std::string &Text) const {
  return (isPrimary(E) ? Text : "(" + Text + ")") +
         (E->getType()->isPointerType() ? "->" : ".");
}

void Inliner::bindTemplateParameters(const FunctionDecl *F,
                                     const CallSite &Site, Rewrite &R) const {
  // By depth: the arguments of the classes around the callee, and its own.
  SmallVector<const TemplateArgumentList *, 2> Levels;
  for (const DeclContext *C = Site.Callee->getParent(); C; C = C->getParent())
    if (const auto *Class = dyn_cast<ClassTemplateSpecializationDecl>(C);
        Class && !Class->isExplicitSpecialization())
      Levels.insert(Levels.begin(), &Class->getTemplateInstantiationArgs());
  Levels.push_back(Site.Callee->getTemplateSpecializationArgs());
  bool IsOwnObject =
      isa<CXXMethodDecl>(F) && Site.Object.empty() && !F->isStatic();
  Span Extent = extentOf(Ix, F);
  for (const Reference &Use : Ix.parametersIn(Extent)) {
    auto [Depth, Place] = positionOf(Use.Target);
    if (Depth >= Levels.size() || !Levels[Depth] ||
        Place >= Levels[Depth]->size() ||
        (IsOwnObject && Depth + 1 < Levels.size()))
      continue;
    if (std::string Text = spell(Ix, Levels[Depth]->get(Place)); !Text.empty())
      R.replace(Use.At, Text);
  }
}

Rewrite Inliner::adapt(const FunctionDecl *F, const CallSite &Site,
                       const llvm::BitVector &Kept) const {
  const Tokens &Toks = Ix.Toks;
  Rewrite R(Toks);
  bindTemplateParameters(F, Site, R);
  for (auto [I, Parameter, Text] : enumerate(F->parameters(), Site.Arguments))
    for (const Reference &Use : Ix.referencesTo(Parameter)) {
      bool IsName = Tokens::count(Text) == 1;
      if (!Kept[I])
        R.replace(Use.At, !IsName && Use.E && isOperand(Ix, Use.E)
                              ? "(" + Text + ")"
                              : Text);
    }
  StringRef Object = Site.Object;
  bool IsPointer = Object.ends_with(">");
  StringRef Name = Object.drop_back(Object.empty() ? 0 : IsPointer ? 2 : 1);
  Span Extent = extentOf(Ix, F);
  for (TokenIndex I = Extent.Begin; I < Extent.End; ++I) {
    if (Toks[I] == "..." &&
        any_of(F->parameters(), std::mem_fn(&ParmVarDecl::isParameterPack)))
      R.remove(I);
    else if (Object.empty())
      continue;
    else if (ThroughThis[I])
      R.replace(I, Object + Toks[I]);
    else if (Toks[I] == "this" && Toks[I + 1] == "->")
      R.replace({I, I + 2}, Object);
    else if (Toks[I] == "this" && Toks[I - 1] == "*" && !IsPointer)
      R.replace({I - 1, I + 1}, Name);
    else if (Toks[I] == "this")
      R.replace(I, (IsPointer ? "" : "&") + Name);
  }
  return R;
}

/// Renames the locals of \p F whose names also occur in \p Caller.
void Inliner::avoidClashes(const FunctionDecl *F, Span Caller,
                           const llvm::BitVector &Copied, Rewrite &Body) const {
  auto Own = Locals.find(F);
  if (Own == Locals.end())
    return;
  llvm::StringSet<> Taken;
  for (TokenIndex I = Caller.Begin; I < Caller.End; ++I)
    Taken.insert(Ix.Toks[I]);
  for (const VarDecl *V : Own->second) {
    const auto *Parameter = dyn_cast<ParmVarDecl>(V);
    if (!V->getIdentifier() || !Taken.contains(V->getName()) ||
        (Parameter && !(is_contained(F->parameters(), Parameter) &&
                        Copied[Parameter->getFunctionScopeIndex()])))
      continue;
    std::string Name = Fresh.next();
    Body.replace(Ix.nameOf(V), Name);
    for (const Reference &Use : Ix.referencesTo(V))
      Body.replace(Use.At, Name);
  }
}

Rewrite Inliner::adaptStatements(const FunctionDecl *F, const CallSite &Site,
                                 Span Caller, std::string &Prologue) const {
  std::vector<Span> Parameters = parametersOf(Ix, F).Items;
  llvm::BitVector Copied(F->getNumParams());
  for (auto [I, Parameter] : enumerate(F->parameters())) {
    ArrayRef<Reference> Uses = Ix.referencesTo(Parameter);
    auto Modifies = [&](const Reference &Use) {
      return Use.E && isModified(Ix, Use.E);
    };
    uint32_t Size = Tokens::count(Site.Arguments[I]);
    Copied[I] = !Uses.empty() && I < Parameters.size() &&
                (Size > 2 || (!Parameter->getType()->isReferenceType() &&
                              (Parameter->getType()->isArithmeticType() ||
                               any_of(Uses, Modifies))));
  }
  Rewrite Body = adapt(F, Site, Copied);
  avoidClashes(F, Caller, Copied, Body);
  for (unsigned I : Copied.set_bits()) {
    Span Declared = Parameters[I];
    Declared.End = std::min(Declared.End, Ix.Toks.find(Declared, "="));
    Prologue += Body.preview(Declared) + " = " + Site.Arguments[I] + ";\n";
  }
  return Body;
}
