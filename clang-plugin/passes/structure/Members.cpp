//===- Members.cpp - Members of a class -----------------------------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

void pma::findMembers(const Index &Ix, UnitSink &Sink) {
  for (const RecordDecl *Class : Ix.all<RecordDecl>())
    removeChildren(Ix, Class, Sink);
}
