//===- Merge.cpp - Several sources become one -----------------------------===//

#include "driver/bug/Steps.h"
#include "driver/bug/guards/Guards.h"
#include "driver/bug/leaps/Leaps.h"
#include "runtime/lexical/Lexical.h"

using namespace llvm;
using namespace pma;

std::vector<Trial> pma::mergedSources(const Bug &B, const Program &P) {
  std::vector<Trial> Trials;
  for (const Unit &U : addLexicalUnits(
           Tokens(P),
           B.C.Search.Passes & PassSet().set(size_t(Pass::MergeFiles)), {}))
    Trials.push_back({std::make_shared<Program>(
                          splice(P, {pointer_iterator(U.Edits.begin()),
                                     pointer_iterator(U.Edits.end())})),
                      U.Kind, /*Units=*/1});
  return Trials;
}

/// Their files stay in the folder, for scripts that name them.
Error pma::dropEmptySources(Bug &B) {
  if (B.Names.size() < 2 || B.Files.bytes() != B.Files.file(0).size())
    return Error::success();
  auto Drop = [&](Words &Command) {
    erase_if(Command, [&](StringRef Word) {
      return is_contained(drop_begin(B.Names), Word);
    });
  };
  forgetAgreementOfFiles(B);
  for (Check &Check : concat<Check>(MutableArrayRef(B.Symptom), B.Guards)) {
    Drop(Check.What.Command);
    Drop(Check.Reference.Command);
  }
  for (Guard &G : B.Waiting)
    for (Check &Check : G.Choices) {
      Drop(Check.What.Command);
      Drop(Check.Reference.Command);
    }
  B.Names.resize(1);
  B.Command.Sources = B.Good->Sources = B.Names;
  B.Files = Program(B.Files.file(0));
  return Error::success();
}
