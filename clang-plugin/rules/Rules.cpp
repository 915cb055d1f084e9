#include "clang-plugin/rules/Rules.h"
#include "clang-plugin/index/Syntax.h"
#include "clang-plugin/rules/Effects.h"

using namespace clang;
using namespace pma;

/// The operands of \p S that a compiler may evaluate in any order.
static std::vector<const Stmt *> unorderedOperands(const Index &Ix,
                                                   const Stmt *S) {
  bool IsStrict = Ix.Ctx.getLangOpts().CPlusPlus17;
  if (const auto *Binary = dyn_cast<BinaryOperator>(S)) {
    if (Binary->isLogicalOp() || Binary->isCommaOp() ||
        (IsStrict && (Binary->isShiftOp() || Binary->isAssignmentOp())))
      return {};
  } else if (const auto *Construct = dyn_cast<CXXConstructExpr>(S)) {
    if (Construct->isListInitialization())
      return {};
  } else if (isa<CXXOperatorCallExpr, ArraySubscriptExpr>(S) ? IsStrict
             : isa<InitListExpr>(S)                          ? Ix.isCXX()
                                    : !isa<CallExpr>(S)) {
    return {};
  }
  return {S->child_begin(), S->child_end()};
}

static bool dependsOnOrder(const Index &Ix, EffectFinder &Finder,
                           const Stmt *S) {
  Effects Earlier;
  for (const Stmt *Operand : unorderedOperands(Ix, S)) {
    if (Finder.of(Operand).conflictsWith(Earlier))
      return true;
    Earlier.add(Finder.of(Operand));
  }
  return false;
}

static bool leavesSubobject(const Index &Ix, const Places &Known,
                            const Expr *E) {
  const auto *User = dyn_cast_or_null<UnaryOperator>(userOf(Ix, E));
  // The address just past the end is allowed.
  if (!isa<ArraySubscriptExpr, UnaryOperator>(E) ||
      (User && User->getOpcode() == UO_AddrOf))
    return false;
  std::optional<Place> P = Known.ofLValue(E);
  return P && P->Low < P->High &&
         (P->Offset < P->Low ||
          P->Offset + Known.sizeOf(E->getType()) > P->High);
}

/// Whether \p Parameter leads to an lvalue that is stored to.
static bool isWrittenThrough(const Index &Ix, const ParmVarDecl *Parameter) {
  return llvm::any_of(Ix.referencesTo(Parameter), [&](const Reference &Use) {
    for (const Stmt *Part = Use.E, *Whole = nullptr;
         isa_and_nonnull<Expr>(Part) && (Whole = userOf(Ix, Part));
         Part = Whole)
      if (const Expr *Target = targetOf(Whole);
          Target && Part != Use.E && Target->IgnoreParens() == Part)
        return true;
    return false;
  });
}

static bool breaksRestrict(const Index &Ix, const Places &Known,
                           const CallExpr *Call) {
  const FunctionDecl *F = nullptr;
  if (!Call->getDirectCallee() || isa<CXXOperatorCallExpr>(Call) ||
      !Call->getDirectCallee()->hasBody(F))
    return false;
  Span Body = Ix.spanOf(F->getBody());
  auto Pairs = zip(F->parameters(), Call->arguments());
  for (auto [Promiser, Argument] : Pairs) {
    std::optional<Place> P = Known.ofPointee(Argument);
    if (!P || !Promiser->getType().isRestrictQualified() ||
        Ix.referencesTo(Promiser).empty())
      continue;
    bool Writes = isWrittenThrough(Ix, Promiser);
    for (auto [Other, OtherArgument] : Pairs)
      if (std::optional<Place> Q = Known.ofPointee(OtherArgument);
          Other != Promiser && Q && Q->Object == P->Object &&
          Q->Offset == P->Offset && !Ix.referencesTo(Other).empty() &&
          (Writes || isWrittenThrough(Ix, Other)))
        return true;
    for (const Reference &Use : Ix.referencesTo(P->Object))
      if (Use.E && Body.contains(Use.At) && P->Object->hasGlobalStorage() &&
          P->Object->getType()->isScalarType() &&
          (Writes || isModified(Ix, Use.E)))
        return true;
  }
  return false;
}

static bool breaksPurity(EffectFinder &Finder, const FunctionDecl *F) {
  const FunctionDecl *Last = F->getMostRecentDecl();
  if (!F->doesThisDeclarationHaveABody() ||
      (!Last->hasAttr<ConstAttr>() && !Last->hasAttr<PureAttr>()))
    return false;
  const Effects &Does = Finder.of(F->getBody());
  return Does.Prints || !Does.Writes.empty() ||
         (Last->hasAttr<ConstAttr>() && !Does.Reads.empty());
}

std::vector<Breach> pma::findBreaches(const Index &Ix) {
  Places Known(Ix);
  EffectFinder Finder(Known);
  std::vector<Breach> Found;
  for (const Expr *E : Ix.all<Expr>()) {
    if (dependsOnOrder(Ix, Finder, E))
      Found.push_back({E->getExprLoc(), OrderRule});
    if (leavesSubobject(Ix, Known, E))
      Found.push_back({E->getExprLoc(), SubobjectRule});
    if (const auto *Call = dyn_cast<CallExpr>(E);
        Call && breaksRestrict(Ix, Known, Call))
      Found.push_back({E->getExprLoc(), RestrictRule});
  }
  for (const FunctionDecl *F : Ix.all<FunctionDecl>())
    if (breaksPurity(Finder, F))
      Found.push_back({F->getLocation(), PurityRule});
  return Found;
}
