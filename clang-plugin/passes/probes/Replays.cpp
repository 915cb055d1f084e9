//===- Replays.cpp - Probes on the operands of arithmetic -----------------===//
//
// An operation that a sanitizer reports depends on two values, however much
// code has led to them. The primary edit lies on the operator, and holds a
// whole program that does nothing but that operation.
//
//===----------------------------------------------------------------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

/// How to declare a copy of \p Operand; nothing, unless it is an integer that
/// can be read once more.
static std::string typeOfCopy(const Index &Ix, const Expr *Operand) {
  QualType Type = Operand->getType().getCanonicalType().getUnqualifiedType();
  return !Operand->isInstantiationDependent() && !Operand->containsErrors() &&
                 Type->isBuiltinType() && Type->isIntegerType() &&
                 Ix.Ctx.getTypeSize(Type) <= 64 && Ix.spanOf(Operand) &&
                 !Operand->HasSideEffects(Ix.Ctx)
             ? spell(Ix, Type)
             : "";
}

void pma::findReplays(const Index &Ix, UnitSink &Sink) {
  llvm::BitVector Open = openToProbes(Ix);
  for (const BinaryOperator *Op : Ix.all<BinaryOperator>()) {
    Span S = Ix.spanOf(Op);
    bool Assigns = Op->isCompoundAssignmentOp();
    if (!(Assigns || Op->isMultiplicativeOp() || Op->isAdditiveOp() ||
          Op->isShiftOp()) ||
        !S || !Open[S.Begin])
      continue;
    std::string Left = typeOfCopy(Ix, Op->getLHS()),
                Right = typeOfCopy(Ix, Op->getRHS());
    if (Left.empty() || Right.empty() || !isComputed(Ix, Op))
      continue;
    Sink.add(
        Sink.rewrite()
            .replace(Ix.tokenAt(Op->getOperatorLoc()),
                     "int main() {\n  " + Left + " a = " + inputMark(0) +
                         ";\n  " + Right + " b = " + inputMark(1) + ";\n  a " +
                         (Assigns ? "" : "= a ") + Op->getOpcodeStr() +
                         " b;\n}\n")
            .insertBefore(S.Begin,
                          "(__pma_operands(@, (" +
                              Ix.Toks.text(Ix.spanOf(Op->getLHS())) + "), (" +
                              Ix.Toks.text(Ix.spanOf(Op->getRHS())) + ")), ")
            .insertAfter(S.End - 1, ")"));
  }
}
