//===- Operands.cpp - An operand in place of its expression ---------------===//

#include "clang-plugin/index/Dependencies.h"
#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

static bool canStandFor(const Index &Ix, const Expr *Operand,
                        const Expr *Whole) {
  // Braces have no type of their own.
  if (isa<InitListExpr>(Operand) && isa<CXXUnresolvedConstructExpr>(Whole))
    return false;
  // In C++ conversions and overloads make the rest too hard to tell.
  if (Ix.isCXX() || isStatement(Ix, Whole) || Whole->getType().isNull())
    return true;
  if (isModified(Ix, Whole) && !Operand->isLValue())
    return false;
  QualType From = Operand->getType(), To = Whole->getType();
  if (From->isArrayType() && To->isPointerType())
    From = Ix.Ctx.getArrayDecayedType(From);
  bool IsCondition =
      !isa_and_nonnull<Expr, DeclStmt, ReturnStmt>(userOf(Ix, Whole));
  return Ix.Ctx.hasSameUnqualifiedType(From, To) ||
         (From->isArithmeticType() && To->isArithmeticType()) ||
         (From->isPointerType() && (IsCondition || To->isPointerType())) ||
         isa<CastExpr>(Whole);
}

static void offerOperands(const Index &Ix, const Expr *Whole, const Stmt *Inner,
                          UnitSink &Sink) {
  for (const Stmt *Child : Inner->children()) {
    const auto *Operand = dyn_cast_or_null<Expr>(Child);
    if (!Operand || isa<CXXDefaultArgExpr>(Operand))
      continue;
    if (isImplicit(Operand)) {
      offerOperands(Ix, Whole, Operand, Sink);
      continue;
    }
    // Of a callee, only the object is worth keeping.
    if (Operand->getType().isNull() || Operand->getType()->isFunctionType() ||
        isa<OverloadExpr>(Operand))
      continue;
    if (Operand->hasPlaceholderType(BuiltinType::BoundMember)) {
      offerOperands(Ix, Whole, Operand, Sink);
      continue;
    }
    if (!canStandFor(Ix, Operand, Whole))
      continue;
    if (!isOperand(Ix, Whole))
      Operand = Operand->IgnoreParens();
    // A name or a literal on its own is no statement worth having.
    if (!isStatement(Ix, Whole) || Ix.spanOf(Operand).size() > 1 || Ix.isCXX())
      Sink.keepOnly(Ix.spanOf(Whole), Ix.spanOf(Operand));
  }
}

/// The outermost read through a pointer, array or object below \p S; or null.
static const Expr *readIn(const Stmt *S) {
  for (const Stmt *Child : S->children()) {
    if (!Child || isa<LambdaExpr, CXXDefaultArgExpr>(Child))
      continue;
    if (const auto *Cast = dyn_cast<ImplicitCastExpr>(Child);
        Cast && Cast->getCastKind() == CK_LValueToRValue &&
        Cast->getType()->isScalarType() &&
        !isa<DeclRefExpr>(Cast->IgnoreParenImpCasts()))
      return Cast;
    if (const Expr *Read = readIn(Child))
      return Read;
  }
  return nullptr;
}

/// `void f() { g(*p); }` to `int f() { return *p; }`. The callee may be there
/// only so that an optimizer keeps the read.
static void returnRead(const Index &Ix, const FunctionDecl *F, UnitSink &Sink) {
  const auto *Block = F->doesThisDeclarationHaveABody()
                          ? dyn_cast_or_null<CompoundStmt>(F->getBody())
                          : nullptr;
  const auto *Last =
      Block ? dyn_cast_or_null<Expr>(Block->body_back()) : nullptr;
  const Expr *Read = Last && isa<CallExpr>(Last->IgnoreImplicit()) && isRoot(F)
                         ? readIn(Last)
                         : nullptr;
  if (!Read)
    return;
  Rewrite R = Sink.rewrite().replace(Ix.spanOf(Last),
                                     "return " + Ix.Toks.text(Ix.spanOf(Read)));
  std::string Type = spell(Ix, Read->getType());
  if (F->getReturnType()->isArithmeticType() &&
      Read->getType()->isArithmeticType())
    Sink.add(R);
  else if (F->getReturnType()->isVoidType() && F->isFirstDecl() &&
           !F->isReferenced() && !Type.empty() &&
           !StringRef(Type).contains('('))
    Sink.add(R.replace(Ix.spanOf(F->getReturnTypeSourceRange()), Type));
}

void pma::findOperands(const Index &Ix, UnitSink &Sink) {
  for (const FunctionDecl *F : Ix.all<FunctionDecl>())
    returnRead(Ix, F, Sink);
  for (const Expr *E : Ix.all<Expr>()) {
    if (isa<ParenExpr, ParenListExpr, LambdaExpr>(E))
      continue;
    const auto *Braces = dyn_cast<InitListExpr>(E);
    if (Braces && Braces->getSyntacticForm())
      E = Braces->getSyntacticForm();
    if (!Braces || cast<InitListExpr>(E)->getNumInits() == 1)
      offerOperands(Ix, E, E, Sink);
    // `x += y` to `x = y`, which frees x of its old value.
    if (const auto *Compound = dyn_cast<CompoundAssignOperator>(E))
      Sink.replace(Ix.spanOf(Compound->getOperatorLoc()), "=");
  }
}
