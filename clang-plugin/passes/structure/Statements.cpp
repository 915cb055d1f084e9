//===- Statements.cpp - Statements ----------------------------------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

/// Statements that Clang could not parse are missing from their block.
static void removeGaps(const Index &Ix, const CompoundStmt *Block,
                       UnitSink &Sink) {
  Span Braces = Ix.spanOf(Block);
  if (Ix.Toks[Braces.Begin] != "{")
    return;
  std::vector<Span> Parsed;
  for (const Stmt *S : Block->body())
    Parsed.push_back(extentOf(Ix, S));
  for (Span Gap : gapsBetween(Ix, {Braces.Begin + 1, Braces.End - 1}, Parsed))
    if (Ix.Toks.isAny(Gap.End - 1, {";", "}"}))
      Sink.remove(Gap);
}

void pma::findStatements(const Index &Ix, UnitSink &Sink) {
  llvm::DenseSet<const Stmt *> Indispensable = indispensableReturns(Ix);
  for (const CompoundStmt *Block : Ix.all<CompoundStmt>())
    removeGaps(Ix, Block, Sink);
  for (const Stmt *Parent : Ix.Stmts) {
    if (isa<Expr, DeclStmt>(Parent))
      continue;
    for (const Stmt *S : Parent->children()) {
      if (Indispensable.contains(S))
        continue;
      if (isa<CompoundStmt>(Parent) && S && !isInert(Ix, S))
        Sink.remove(extentOf(Ix, S));
      else if (S && !isa<CompoundStmt>(Parent) && isStatement(Ix, S))
        Sink.replace(extentOf(Ix, S), ";");
    }
  }
}
