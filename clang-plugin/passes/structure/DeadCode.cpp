//===- DeadCode.cpp - What CHISEL's dead-code removal deletes -------------===//
//
// Other passes offer the same edits, and more. This one is for runs that must
// leave all statements alone.
//
//===----------------------------------------------------------------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

static bool isUnusedLocal(const Decl *D) {
  const auto *V = dyn_cast<VarDecl>(D);
  if (!V || V->isReferenced())
    return false;
  const Expr *Value = V->getInit();
  return !Value ||
         isa<IntegerLiteral, FloatingLiteral, CharacterLiteral, StringLiteral>(
             Value->IgnoreParenCasts());
}

static void removeUnusedLocals(const Index &Ix, const DeclStmt *Group,
                               UnitSink &Sink) {
  if (llvm::all_of(Group->decls(), isUnusedLocal))
    return Sink.remove(extentOf(Ix, Group));
  for (const Decl *D : llvm::make_filter_range(Group->decls(), isUnusedLocal)) {
    Rewrite R = Sink.rewrite();
    removeDeclarator(Ix, cast<VarDecl>(D), R);
    Sink.add(R);
  }
}

void pma::findDeadCode(const Index &Ix, UnitSink &Sink) {
  for (const CompoundStmt *Block : Ix.all<CompoundStmt>())
    for (const Stmt *S : Block->body())
      if (const auto *Group = dyn_cast<DeclStmt>(S))
        removeUnusedLocals(Ix, Group, Sink);
  for (const LabelStmt *Label : Ix.all<LabelStmt>())
    if (TokenIndex Name = Ix.nameOf(Label->getDecl());
        Name != NoToken && Ix.referencesTo(Label->getDecl()).empty())
      Sink.remove({Name, Name + 2});
}
