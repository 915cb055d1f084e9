//===- Idioms.cpp - Shorter ways to say the same --------------------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

static void shortenFor(const Index &Ix, const ForStmt *For, UnitSink &Sink) {
  Span Head = Ix.spanOf({For->getForLoc(), For->getRParenLoc()}),
       Condition = Ix.spanOf(For->getCond());
  if (For->getInit() || !Head || !Condition)
    return;
  Rewrite R = Sink.rewrite()
                  .replace({Head.Begin, Condition.Begin}, "while (")
                  .remove({Condition.End, Head.End - 1});
  // Stepping in the condition shifts the counter by one, which often is no
  // matter.
  Span Step = Ix.spanOf(For->getInc());
  if (Step.size() == 2 && Ix.Toks[Step.Begin] == Ix.Toks[Condition.Begin] &&
      Ix.Toks.isName(Step.Begin))
    Sink.add(R.insertAfter(Condition.Begin, Ix.Toks[Step.Begin + 1]));
  else if (!For->getInc())
    Sink.add(R);
}

static void shortenBinary(const Index &Ix, const BinaryOperator *E,
                          UnitSink &Sink) {
  Span Left = Ix.spanOf(E->getLHS()), Right = Ix.spanOf(E->getRHS());
  if (!Left || !Right || !isPrimary(E->getLHS()))
    return;
  StringRef Operand = Ix.Toks.text(Right);
  Rewrite R = Sink.rewrite();
  if (E->getOpcode() == BO_EQ && Operand == "0")
    Sink.add(R.remove({Left.End, Right.End}).insertBefore(Left.Begin, "!"));
  else if (E->getOpcode() == BO_AddAssign && Operand == "1")
    Sink.add(R.remove({Left.End, Right.End}).insertBefore(Left.Begin, "++"));
  else if (E->getOpcode() == BO_SubAssign && Operand == "1")
    Sink.add(R.remove({Left.End, Right.End}).insertBefore(Left.Begin, "--"));
  // `a = a + b` to `a += b`.
  const auto *Inner = dyn_cast<BinaryOperator>(E->getRHS()->IgnoreImpCasts());
  if (E->getOpcode() != BO_Assign || !Inner || Inner->isComparisonOp() ||
      Inner->isLogicalOp() || Inner->isAssignmentOp())
    return;
  if (Span First = Ix.spanOf(Inner->getLHS());
      First && Ix.Toks.text(First) == Ix.Toks.text(Left))
    Sink.replace({Left.End, Ix.spanOf(Inner->getRHS()).Begin},
                 Inner->getOpcodeStr() + "=");
}

void pma::findIdioms(const Index &Ix, UnitSink &Sink) {
  for (const ForStmt *For : Ix.all<ForStmt>())
    shortenFor(Ix, For, Sink);
  for (const BinaryOperator *E : Ix.all<BinaryOperator>())
    shortenBinary(Ix, E, Sink);
  for (const CXXNamedCastExpr *Cast : Ix.all<CXXNamedCastExpr>()) {
    Span Angles = Ix.spanOf(Cast->getAngleBrackets()), Whole = Ix.spanOf(Cast);
    if (Angles && Whole && !isa<CXXDynamicCastExpr>(Cast) &&
        isPrimary(Cast->getSubExpr()) &&
        !Ix.Toks.isAny(Whole.End, {".", "->", "[", "(", "++", "--"}))
      Sink.add(Sink.rewrite()
                   .replace({Whole.Begin, Angles.Begin + 1}, "(")
                   .replace({Angles.End - 1, Angles.End + 1}, ")")
                   .remove(Whole.End - 1));
  }
  for (const ArraySubscriptExpr *E : Ix.all<ArraySubscriptExpr>()) {
    Span Whole = Ix.spanOf(E), Subscript{Whole.End - 3, Whole.End};
    if (Whole.size() < 4 || Ix.Toks.text(Subscript) != "[0]")
      continue;
    if (Ix.Toks[Whole.End] == ".")
      Sink.replace({Subscript.Begin, Whole.End + 1}, "->");
    else if (!Ix.Toks.isAny(Whole.End, {"[", "(", "->", "++", "--"}))
      Sink.add(Sink.rewrite().remove(Subscript).insertBefore(Whole.Begin, "*"));
  }
}
