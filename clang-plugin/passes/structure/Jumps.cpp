//===- Jumps.cpp - Labels, cases and returns ------------------------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

void pma::findJumps(const Index &Ix, UnitSink &Sink) {
  for (const LabelStmt *Label : Ix.all<LabelStmt>()) {
    TokenIndex Name = Ix.nameOf(Label->getDecl());
    Rewrite R = Sink.rewrite().remove({Name, Name + 2});
    for (const Reference &Use : Ix.referencesTo(Label->getDecl()))
      if (Ix.Toks.isAny(Use.At - 1, {"goto", "&&"}))
        R.replace({Use.At - 1, Use.At + 1},
                  Ix.Toks[Use.At - 1] == "goto" ? "" : "0");
    removeFromAsm(Ix, Label->getDecl(), R);
    Sink.add(R);
  }
  for (const SwitchCase *Case : Ix.all<SwitchCase>())
    Sink.remove(Ix.spanOf({Case->getKeywordLoc(), Case->getColonLoc()}));
  llvm::DenseSet<const Stmt *> Indispensable = indispensableReturns(Ix);
  for (const ReturnStmt *Return : Ix.all<ReturnStmt>())
    if (Return->getRetValue() && !isa<InitListExpr>(Return->getRetValue()) &&
        !Indispensable.contains(Return))
      Sink.remove(Ix.spanOf(Return->getReturnLoc()));
}
