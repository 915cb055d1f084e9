//===- Launches.cpp - Plain calls in place of CUDA's kernel launches ------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

/// `__global__`, or the `__attribute__((global))` that it stands for.
static Span markOf(const Index &Ix, const CUDAGlobalAttr *Mark) {
  TokenIndex At = Ix.tokenAt(Mark->getLocation());
  if (Ix.Toks[At - 3] == "__attribute__" && Ix.Toks[At + 1] == ")")
    return {At - 3, Ix.Toks.skip(At - 2)};
  return {At, At + 1};
}

void pma::findLaunches(const Index &Ix, UnitSink &Sink) {
  for (const FunctionDecl *F : Ix.all<FunctionDecl>()) {
    if (!F->hasAttr<CUDAGlobalAttr>() || F != F->getMostRecentDecl())
      continue;
    Rewrite R = Sink.rewrite();
    for (const FunctionDecl *Other : F->redecls())
      for (const auto *Mark : Other->specific_attrs<CUDAGlobalAttr>())
        if (!Mark->isInherited())
          R.remove(markOf(Ix, Mark));
    for (const Reference &Use : Ix.referencesTo(F))
      R.removeIfAny(launchAt(Ix, qualifiedName(Ix, Use.At).End));
    Sink.add(R);
  }
}
