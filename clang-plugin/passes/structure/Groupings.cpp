//===- Groupings.cpp - Parentheses and braces that group nothing ----------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

/// Higher binds tighter. The operators are declared from tightest to loosest.
static int tightness(const Expr *E) {
  constexpr BinaryOperatorKind LastOfLevel[] = {
      BO_PtrMemI, BO_Rem, BO_Sub, BO_Shr,  BO_Cmp, BO_GE,       BO_NE,
      BO_And,     BO_Xor, BO_Or,  BO_LAnd, BO_LOr, BO_OrAssign, BO_Comma};
  E = E->IgnoreImplicit();
  if (const auto *Binary = dyn_cast<BinaryOperator>(E))
    return -int(llvm::lower_bound(LastOfLevel, Binary->getOpcode()) -
                LastOfLevel);
  if (const auto *Unary = dyn_cast<UnaryOperator>(E))
    return Unary->isPostfix() ? 2 : 1;
  return isa<CStyleCastExpr>(E) ? 1 : isPrimary(E) ? 2 : -12;
}

static bool isRedundant(const Index &Ix, const ParenExpr *Parens) {
  const Expr *Inner = Parens->getSubExpr();
  const auto *Outer = dyn_cast_or_null<Expr>(Ix.parentOf(Parens));
  if (isPrimary(Inner) || isa_and_nonnull<ParenExpr>(Outer))
    return true;
  if (const auto *Binary = dyn_cast<BinaryOperator>(Inner);
      Binary && Binary->isCommaOp())
    return isStatement(Ix, Parens);
  if (!isOperand(Ix, Parens))
    return true;
  bool IsLeft = Ix.spanOf(Outer).Begin == Ix.spanOf(Parens).Begin;
  return tightness(Inner) + (IsLeft || tightness(Inner) == 1) >
         tightness(Outer);
}

void pma::findGroupings(const Index &Ix, UnitSink &Sink) {
  auto Unwrap = [&](const Stmt *S) {
    if (Span Whole = Ix.spanOf(S);
        Whole && Ix.Toks.skip(Whole.Begin) == Whole.End)
      Sink.keepOnly(Whole, {Whole.Begin + 1, Whole.End - 1});
  };
  for (const ParenExpr *Parens : Ix.all<ParenExpr>())
    if (isRedundant(Ix, Parens))
      Unwrap(Parens);
  for (const UnaryOperator *Address : Ix.all<UnaryOperator>()) {
    const Stmt *User =
        Address->getOpcode() == UO_AddrOf ? userOf(Ix, Address) : nullptr;
    Span Object = Ix.spanOf(Address->getSubExpr()), Whole = Ix.spanOf(Address);
    if (isa_and_nonnull<UnaryOperator>(User) &&
        cast<UnaryOperator>(User)->getOpcode() == UO_Deref)
      Sink.keepOnly(Ix.spanOf(User), Object);
    else if (User && Object && Ix.Toks[Whole.End] == ")" &&
             Ix.Toks[Whole.End + 1] == "->")
      Sink.add(Sink.rewrite()
                   .remove({Whole.Begin - 1, Object.Begin})
                   .replace({Whole.End, Whole.End + 2}, "."));
  }
  for (const CompoundStmt *Block : Ix.all<CompoundStmt>())
    if (isa_and_nonnull<CompoundStmt>(Ix.parentOf(Block)) ||
        (isStatement(Ix, Block) && Block->size() == 1 &&
         !isa<DeclStmt>(Block->body_front())))
      Unwrap(Block);
}
