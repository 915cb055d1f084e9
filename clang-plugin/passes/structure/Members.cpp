//===- Members.cpp - Members of a class -----------------------------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

void pma::findMembers(const Index &Ix, UnitSink &Sink) {
  for (const Decl *Class : Ix.Decls)
    if (isa<RecordDecl, ObjCContainerDecl>(Class))
      removeChildren(Ix, Class, Sink);
}
