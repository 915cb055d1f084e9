//===- Unexecuted.cpp - Probes that tell which statements run -------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

llvm::BitVector
pma::bodiesOf(const Index &Ix,
              llvm::function_ref<bool(const FunctionDecl *)> Allows) {
  llvm::BitVector Marked(Ix.Toks.size());
  for (const FunctionDecl *F : Ix.all<FunctionDecl>())
    if (F->doesThisDeclarationHaveABody() && Allows(F))
      if (Span Body = Ix.spanOf(F->getBody()))
        Marked.set(Body.Begin, Body.End);
  return Marked;
}

/// The colon after the last of the labels that \p Case starts with.
static TokenIndex lastColonOf(const Index &Ix, const SwitchCase *Case) {
  while (const auto *Next = dyn_cast<SwitchCase>(Case->getSubStmt()))
    Case = Next;
  return Ix.tokenAt(Case->getColonLoc());
}

/// Whether \p S holds a way out of its function.
static bool mayLeave(const Stmt *S) {
  if (!S || isa<LambdaExpr>(S))
    return false;
  const auto *Call = dyn_cast<CallExpr>(S);
  const FunctionDecl *Callee = Call ? Call->getDirectCallee() : nullptr;
  return isa<ReturnStmt, CXXThrowExpr>(S) || (Callee && Callee->isNoReturn()) ||
         any_of(S->children(), mayLeave);
}

/// The `default` among the labels that \p S starts with.
static bool hasDefaultLabel(const Stmt *S) {
  for (; isa<SwitchCase>(S); S = cast<SwitchCase>(S)->getSubStmt())
    if (isa<DefaultStmt>(S))
      return true;
  return false;
}

/// \p IsLast says that \p S is in the last statement of a function with a
/// value, whose end must stay out of reach.
static Rewrite probeOf(const Index &Ix, const Stmt *S, bool IsLast) {
  Rewrite R(Ix.Toks);
  const Stmt *Parent = Ix.parentOf(S);
  // A statement expression's value must stay.
  if (isa<DeclStmt, NullStmt, LabelStmt, AttributedStmt>(S) ||
      isa_and_nonnull<StmtExpr>(Ix.parentOf(Parent)))
    return R.spoil();
  Span Extent = extentOf(Ix, S);
  StringRef Rest = IsLast && mayLeave(S)       ? "__builtin_trap();"
                   : isa<CompoundStmt>(Parent) ? ""
                                               : ";";
  const auto *Case = dyn_cast<SwitchCase>(S);
  if (!Case)
    return R.replace(Extent, Rest)
        .insertBefore(Extent.Begin, "{ __pma_ran(@); ")
        .insertAfter(Extent.End - 1, " }");
  if (!isa<CompoundStmt>(Parent))
    return R.spoil();
  if (IsLast && hasDefaultLabel(S))
    R.replace(Extent, "default: " + (Rest.empty() ? ";" : Rest));
  else
    R.remove(Extent);
  return R.insertAfter(lastColonOf(Ix, Case), " __pma_ran(@); ");
}

llvm::BitVector pma::openToProbes(const Index &Ix) {
  return bodiesOf(Ix, [&](const FunctionDecl *F) {
    return !F->isConstexpr() || Ix.Ctx.getLangOpts().CPlusPlus14;
  });
}

void pma::findUnexecuted(const Index &Ix, UnitSink &Sink) {
  llvm::BitVector Open = openToProbes(Ix), Last(Ix.Toks.size());
  llvm::DenseMap<const Stmt *, const FunctionDecl *> Owners;
  for (const FunctionDecl *F : Ix.all<FunctionDecl>()) {
    if (!F->doesThisDeclarationHaveABody())
      continue;
    Owners[F->getBody()] = F;
    if (const auto *Body = dyn_cast_or_null<CompoundStmt>(F->getBody());
        Body && !Body->body_empty() && !F->getReturnType()->isVoidType() &&
        !F->isMain())
      if (Span S = Ix.spanOf(Body->body_back()))
        Last.set(S.Begin, S.End);
  }
  for (const Stmt *S : Ix.Stmts) {
    Span Extent = Ix.spanOf(S);
    if (!Extent || !Open[Extent.Begin])
      continue;
    if (const FunctionDecl *F = Owners.lookup(S))
      Sink.add(stubOf(Ix, F).insertAfter(Extent.Begin, " __pma_ran(@); "));
    else if (isStatement(Ix, S))
      Sink.add(probeOf(Ix, S, Last[Extent.Begin]));
  }
}
