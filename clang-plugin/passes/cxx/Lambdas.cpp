//===- Lambdas.cpp - Simpler lambdas --------------------------------------===//

#include "clang-plugin/passes/functions/Inliner.h"

using namespace clang;
using namespace pma;

void pma::findLambdas(const Index &Ix, UnitSink &Sink) {
  for (const LambdaExpr *Lambda : Ix.all<LambdaExpr>()) {
    Span Captures = Ix.spanOf(Lambda->getIntroducerRange());
    Span Body = Ix.spanOf(Lambda->getBody());
    if (!Captures || !Body)
      continue;
    Sink.remove({Captures.End, Body.Begin});
    Sink.replace({Captures.Begin + 1, Captures.End - 1}, "&");
    if (const Stmt *Host = statementAround(Ix, Lambda))
      Sink.keepOnly(extentOf(Ix, Host), Body);
    // A template may take a number just as well.
    const Stmt *Call = userOf(Ix, Lambda);
    if (isa_and_nonnull<CallExpr>(Call) && Ix.Toks[Body.End] != "(")
      Sink.replace(Ix.spanOf(Lambda), "0");
    // Of a call, also the value.
    if (isa_and_nonnull<CallExpr>(Call) && Ix.Toks[Body.Begin + 1] == "return")
      Sink.keepOnly(Ix.spanOf(Call), {Body.Begin + 2, Body.End - 2});
  }
}
