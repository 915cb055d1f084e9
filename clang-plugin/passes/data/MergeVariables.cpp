//===- MergeVariables.cpp - One variable in place of two ------------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

std::vector<const VarDecl *> pma::namedVariables(const Index &Ix) {
  std::vector<const VarDecl *> Named;
  for (const VarDecl *V : Ix.all<VarDecl>())
    if (Ix.nameOf(V) != NoToken && !V->isStaticDataMember() &&
        !V->isTemplated())
      Named.push_back(V);
  return Named;
}

void pma::findMergeVariables(const Index &Ix, UnitSink &Sink) {
  constexpr size_t MaxChoices = 3;
  Variables Known(Ix);
  for (const VarDecl *Gone : namedVariables(Ix)) {
    ArrayRef<Reference> Uses = Ix.referencesTo(Gone);
    if (isa<ParmVarDecl>(Gone) || Uses.empty())
      continue;
    size_t Count = 0;
    for (auto [Kept, Name, Scope] :
         llvm::reverse(Known.before(Uses.front().At))) {
      bool Alike =
          Ix.Ctx.hasSameUnqualifiedType(Kept->getType(), Gone->getType()) ||
          (Kept->getType()->isIntegerType() &&
           Gone->getType()->isIntegerType());
      if (!Alike || Kept->getName() == Gone->getName() ||
          !Scope.contains(Uses.front().At))
        continue;
      Rewrite R = Sink.rewrite();
      R.replace(Uses.front().At, Kept->getName());
      removeEntity(Ix, Gone, R);
      for (const Reference &Use : Uses.drop_front())
        R.replace(Use.At, Kept->getName());
      Sink.add(R);
      if (++Count == MaxChoices)
        break;
    }
  }
}
