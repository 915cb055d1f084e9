//===- ReturnVoid.cpp - Makes a function return void ----------------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

static Span returnTypeOf(const Index &Ix, const FunctionDecl *F) {
  Span Type = Ix.spanOf(F->getReturnTypeSourceRange());
  Type.Begin -= Type && Ix.Toks.isAny(Type.Begin - 1, {"const", "volatile"});
  return Type;
}

void pma::findReturnVoid(const Index &Ix, UnitSink &Sink) {
  llvm::DenseMap<TokenIndex, TokenIndex> LambdaEnds;
  for (const LambdaExpr *Lambda : Ix.all<LambdaExpr>())
    if (Span Whole = Ix.spanOf(Lambda))
      LambdaEnds[Whole.Begin] = Whole.End - 1;
  for (const FunctionDecl *F : Ix.all<FunctionDecl>()) {
    if (F->getReturnType()->isVoidType() || F != F->getMostRecentDecl() ||
        isa<CXXConversionDecl>(F))
      continue;
    Rewrite Keeping = Sink.rewrite();
    for (const FunctionDecl *Other : F->redecls())
      if (!Other->isImplicit())
        Keeping.replace(returnTypeOf(Ix, Other), "void");
    // Where the result was assigned or returned, the call stays.
    for (const CallExpr *Resolved : Ix.callsOf(F)) {
      const Expr *Call = Ix.writtenAs(Resolved);
      if (!Call || isStatement(Ix, Call))
        continue;
      if (const Stmt *User = userOf(Ix, Call);
          User && isStatement(Ix, User) && isa<Expr, ReturnStmt>(User))
        Keeping.keepOnly(Ix.spanOf(User), Ix.spanOf(Call));
      else
        Keeping.spoil();
    }
    Rewrite Dropping = Keeping;
    Span Body = Ix.spanOf(F->getBody());
    for (TokenIndex I = Body.Begin; I < Body.End; ++I) {
      // What a lambda returns is its own affair.
      I = std::max(I, LambdaEnds.lookup(I));
      TokenIndex End =
          Ix.Toks[I] == "return" ? Ix.Toks.find({I, Body.End}, ";") : NoToken;
      if (End == NoToken)
        continue;
      if (End + 2 == Body.End) {
        Keeping.remove(I);
        Dropping.remove({I, End + 1});
      } else {
        Keeping.removeIfAny({I + 1, End});
        Dropping.removeIfAny({I + 1, End});
      }
    }
    Sink.add(Dropping);
    Sink.add(Keeping);
  }
}
