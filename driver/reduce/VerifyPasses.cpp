//===- VerifyPasses.cpp - Checks that the AST passes write valid code -----===//

#include "driver/output/Console.h"
#include "driver/reduce/Reduction.h"
#include "runtime/search/core/Draws.h"
#include "runtime/search/core/Graph.h"
#include "runtime/search/core/ParsedText.h"
#include "runtime/support/Errors.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;
using namespace pma;

Error pma::verifyPasses(const Config &C) {
  Expected<Workspace> W = Workspace::open(C.Files);
  if (!W)
    return W.takeError();
  std::string Trouble;
  std::unique_ptr<FrontEnd> Parser = makeParser(
      C, *W, "", [&](const Twine &Notice) { Trouble = Notice.str(); });
  ParsedText Current(std::make_shared<Program>(W->contents()));
  PassSet Passes = C.Search.Passes & passesUpTo(Finish);
  for (const PassInfo &P : allPasses())
    if (!P.NeedsAST)
      Passes.reset(size_t(P.Id));
  Current.refresh(*Parser, Passes);
  if (!Current.hasAST() || !Trouble.empty())
    return failure(Trouble.empty() ? "no file is C or C++" : Trouble);

  // The search offers a unit that others need only together with those.
  Graph Links(Current.units());
  std::vector<UnitIndex> Offered;
  for (auto [I, U] : enumerate(Current.units()))
    if (U.pass().NeedsAST && !Links.isNeeded(I))
      Offered.push_back(I);
  Draws Draw(C.Search.Seed);
  std::array<std::pair<size_t, size_t>, NumPasses> Counts{};
  size_t Invalid = 0, Wanted = std::min(C.SampleSize, Offered.size());
  for (auto [Place, I] : enumerate(Offered)) {
    if (Draw() * double(Offered.size() - Place) >= double(Wanted))
      continue;
    --Wanted;
    const Unit &U = Current.units()[I];
    auto &[Valid, All] = Counts[size_t(U.Kind)];
    ++All;
    Validity Verdict = Current.screen(*Parser, UnitIndex(I));
    if (Verdict == Validity::Valid) {
      ++Valid;
      continue;
    }
    ++Invalid;
    errs() << formatv(
        "{0}: {1} at byte {2}: '{3}' to '{4}'\n",
        Verdict == Validity::Invalid ? "invalid"
                                     : "the parser crashes or hangs",
        U.pass().Name, U.extent().Begin,
        printable(Current.program().text(U.extent()).take_front(60)),
        printable(StringRef(U.primary().Text).take_front(60)));
  }
  for (const PassInfo &P : allPasses())
    if (auto [Valid, All] = Counts[size_t(P.Id)]; All)
      outs() << formatv("{0}: {1} of {2} valid\n", P.Name, Valid, All);
  return Invalid ? failure(Twine(Invalid) + " candidates do not compile")
                 : Error::success();
}
