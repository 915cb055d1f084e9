//===- Entries.cpp - Starts the program next to the bug -------------------===//
//
// The calls that lead to a bug keep most of a library alive. If the function
// with the bug is compiled for its own sake, they can all go at once.
//
//===----------------------------------------------------------------------===//

#include "clang-plugin/index/Dependencies.h"
#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

void pma::findEntries(const Index &Ix, UnitSink &Sink) {
  // Above these, to spell every instance would take too long.
  constexpr size_t MaxTokens = 100000, MaxRoots = 8;
  if (!Ix.isCXX() || Ix.Toks.size() > MaxTokens)
    return;
  std::vector<Span> Roots;
  std::vector<const FunctionDecl *> Functions;
  for (const FunctionDecl *F : Ix.all<FunctionDecl>())
    if (isRoot(F))
      Roots.push_back(extentOf(Ix, F));
    else if (!F->isTemplated() && F->isUsed())
      Functions.push_back(F);
  if (Roots.empty() || Roots.size() > MaxRoots)
    return;
  for (const NamedDecl *Instance : Ix.Instances)
    if (const auto *F = dyn_cast<FunctionDecl>(Instance))
      Functions.push_back(F);
  std::string Declaration = "auto " + FreshNames(Ix.Toks).next() + " = ";
  llvm::DenseSet<TokenIndex> Offered;
  for (const FunctionDecl *F : Functions) {
    TokenIndex Brace = F->doesThisDeclarationHaveABody()
                           ? Ix.spanOf(F->getBody()).Begin
                           : NoToken;
    if (Ix.Toks[Brace] != "{" || Offered.contains(Brace))
      continue;
    std::string Address = addressOf(Ix, F);
    if (Address.empty())
      continue;
    Offered.insert(Brace);
    // The first edit changes nothing, and tells the search which function
    // stays.
    Rewrite R = Sink.rewrite().replace(Brace, "{");
    for (Span Root : ArrayRef(Roots).drop_back())
      R.remove(Root);
    Sink.add(R.replace(Roots.back(), Declaration + Address + ";"));
  }
}
