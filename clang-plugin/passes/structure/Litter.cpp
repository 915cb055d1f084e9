//===- Litter.cpp - What deleted statements leave behind ------------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

/// Whether \p S does nothing, whichever of its labels is jumped to.
static bool isEmpty(const Stmt *S) {
  if (const auto *Block = dyn_cast_or_null<CompoundStmt>(S))
    return all_of(Block->body(), isEmpty);
  if (const auto *Case = dyn_cast_or_null<SwitchCase>(S))
    return isEmpty(Case->getSubStmt());
  return !S || isa<NullStmt>(S);
}

/// The value of \p Condition, if it is written as one.
static std::optional<bool> literalValueOf(const Expr *Condition) {
  Condition = Condition ? Condition->IgnoreParenImpCasts() : nullptr;
  if (const auto *Number = dyn_cast_or_null<IntegerLiteral>(Condition))
    return !Number->getValue().isZero();
  if (const auto *Truth = dyn_cast_or_null<CXXBoolLiteralExpr>(Condition))
    return Truth->getValue();
  return std::nullopt;
}

static void tidyIf(const Index &Ix, const IfStmt *If, UnitSink &Sink) {
  Span Whole = extentOf(Ix, If);
  std::optional<bool> Value =
      If->getInit() ? std::nullopt : literalValueOf(If->getCond());
  if (Value == false && !If->getElse())
    Sink.replace(Whole,
                 isa_and_nonnull<CompoundStmt>(Ix.parentOf(If)) ? "" : ";");
  else if (Value)
    Sink.keepOnly(Whole, extentOf(Ix, *Value ? If->getThen() : If->getElse()));
  else if (isEmpty(If->getThen()) && !isEmpty(If->getElse()) &&
           !If->getInit() && !If->getConditionVariable())
    Sink.keepOnly(Whole, extentOf(Ix, If->getElse()));
  else if (If->getElse() && isEmpty(If->getElse()))
    Sink.remove({Ix.tokenAt(If->getElseLoc()), Whole.End});
}

/// Each run of empty statements and `case X: ;` goes as one.
static void tidyBlock(const Index &Ix, const CompoundStmt *Block,
                      UnitSink &Sink) {
  Span Run;
  for (const Stmt *S : Block->body()) {
    Span Extent = extentOf(Ix, S);
    if (isEmpty(S) && Extent)
      Run = {Run ? Run.Begin : Extent.Begin, Extent.End};
    else
      Sink.remove(std::exchange(Run, {}));
  }
  Sink.remove(Run);
}

void pma::findLitter(const Index &Ix, UnitSink &Sink) {
  for (const Stmt *S : Ix.Stmts)
    if (const auto *If = dyn_cast<IfStmt>(S))
      tidyIf(Ix, If, Sink);
    else if (const auto *Block = dyn_cast<CompoundStmt>(S))
      tidyBlock(Ix, Block, Sink);
}
