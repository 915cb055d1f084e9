//===- ReduceFiles.cpp - Reduces copies in the output folder --------------===//

#include "driver/bug/Kind.h"
#include "driver/bug/Privacy.h"
#include "driver/bug/guards/Guards.h"
#include "driver/bug/steps/Shortcuts.h"
#include "driver/reduce/Reduction.h"
#include "driver/support/Files.h"
#include "driver/test/BuiltinTest.h"
#include "runtime/check/ShellPrinter.h"

using namespace llvm;
using namespace pma;

Error pma::writeScript(Bug &B) {
  return B.Folder.write(
      "test.sh", printScript(B.checks(), B.C.Search.Timeout, B.Box.Memory));
}

/// The checks as the search is to run them.
static std::vector<Check> checksForSearch(Bug &B) {
  std::vector<Check> Checks = B.checks();
  if (!B.Symptom.compares())
    Checks.front().Cost = B.Seconds;
  if (!B.C.hasCheckpoints()) {
    for (Check &Check : Checks)
      Check.Runs = When::Always;
    return Checks;
  }
  for (const Guard &G : B.Waiting)
    Checks.push_back(G.Choices.front());
  addShortcuts(B, Checks);
  return Checks;
}

/// Adds the guards that have come into force.
static void settleWaiting(Bug &B, ArrayRef<Check> InForce) {
  erase_if(B.Waiting, [&](const Guard &G) {
    const Check &Check = G.Choices.front();
    const bool HasJoined =
        is_contained(map_range(InForce, std::mem_fn(&Check::Name)), Check.Name);
    if (HasJoined)
      B.Guards.push_back(Check);
    // Every compiler is yet to be asked whether the result is valid.
    return HasJoined || judgesValidity(Check);
  });
}

/// Makes the folder ready for the search to save \p Next.
static Error prepareForResult(Bug &B, const Program &Next) {
  if (sys::fs::exists(B.Folder.pathOf("report.md")))
    if (Error Err = writeScript(B); Err || (Err = B.Folder.removeStale()))
      return Err;
  std::vector<StringRef> Texts;
  for (Span File : Next.files())
    Texts.push_back(Next.text(File));
  return B.Folder.expect(B.Names, Texts);
}

/// Writes the files that are to be reduced, and their test.
static Expected<Workspace> openCopies(Bug &B) {
  // The report of an earlier run stays for as long as its code does.
  const bool IsReported =
      B.Folder.isAsLeft("report.md") &&
      all_of(B.Names, [&](StringRef Name) { return B.Folder.isAsLeft(Name); });
  if (Error Err = IsReported ? Error::success() : writeScript(B))
    return Err;
  Words Paths;
  for (auto [I, Name] : enumerate(B.Names)) {
    if (Error Err = B.Folder.write(Name, B.Files.file(I)))
      return Err;
    Paths.push_back(B.Folder.pathOf(Name));
  }
  if (Error Err = IsReported ? Error::success() : B.Folder.removeStale())
    return Err;
  if (B.Input)
    if (Error Err =
            keepCopy(Paths.front() + ".orig", *B.Input, 0666).takeError())
      return Err;
  Expected<Workspace> W = Workspace::open(Paths, /*Flatten=*/true);
  if (W)
    W->BeforeSaving = std::bind_front(prepareForResult, std::ref(B));
  return W;
}

Error pma::reduceFiles(Bug &B) {
  Expected<Workspace> W = openCopies(B);
  if (!W)
    return W.takeError();
  std::vector<Check> Checks = checksForSearch(B);
  B.Box.expectLike(Checks);
  BuiltinTest Test(Checks, B.Names, B.C.Search);
  Test.TestsAfterSearch =
      TestsForReport + (hasPrivateParts(B) ? Checks.size() : 0);
  if (*B.Original != B.Files)
    Test.Original = B.Original;
  else
    Test.KnownDiagnostics = readDiagnostics(B.Output, B.Files, B.Names);
  B.Is->equip(B, Test);
  if (!B.C.Slurm) // That the test passes here says nothing of a cluster.
    Test.KnownSeconds = B.Seconds;
  Config Inner = B.C;
  Inner.Search.Memory = B.Box.Memory;
  Inner.Backup = Config::NoBackup;
  if (Inner.HistoryFolder.empty())
    Inner.HistoryFolder = B.Folder.pathOf(HistoryName);
  Inner.Search.ValidOnly = !B.Guards.empty() && !B.C.Search.Thorough;
  if (Error Err = runReduction(Inner, *W, Test))
    return Err;
  if (W->contents() != B.Files)
    B.Right.reset();
  B.Files = W->contents();
  B.Seconds = *Test.KnownSeconds;
  B.SearchEnd = now();
  B.Reproduction = {Probe::Shows, "The test", "passes"};
  settleWaiting(B, Test.schedule()->inForce());
  // What the search found stands, even if the deadline has cut a helper short.
  B.Box.HasStoppedRun = false;
  return Error::success();
}
