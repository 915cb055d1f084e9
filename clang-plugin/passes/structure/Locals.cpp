//===- Locals.cpp - Local declarations without side effects ---------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

bool pma::isInert(const Index &Ix, const Stmt *S) {
  const auto *Group = dyn_cast<DeclStmt>(S);
  return Group && all_of(Group->decls(), [&](const Decl *D) {
           const auto *V = dyn_cast<VarDecl>(D);
           if (!V)
             return isa<TypedefNameDecl>(D);
           return !V->isInvalidDecl() && !V->getType()->isDependentType() &&
                  (!Ix.isCXX() || V->getType()->isScalarType()) &&
                  (!V->getInit() || !V->getInit()->HasSideEffects(Ix.Ctx));
         });
}

void pma::findLocals(const Index &Ix, UnitSink &Sink) {
  for (const CompoundStmt *Block : Ix.all<CompoundStmt>())
    for (const Stmt *S : Block->body())
      if (isInert(Ix, S))
        Sink.remove(extentOf(Ix, S));
}
