//===- ReduceFiles.cpp - Reduces copies in the output folder --------------===//

#include "driver/bug/guards/Guards.h"
#include "driver/bug/leaps/Leaps.h"
#include "driver/bug/steps/Privacy.h"
#include "driver/bug/steps/Shortcuts.h"
#include "driver/reduce/Reduction.h"
#include "driver/support/Files.h"
#include "driver/test/BuiltinTest.h"
#include "runtime/check/ShellPrinter.h"

using namespace llvm;
using namespace pma;

Error pma::writeScript(Bug &B) {
  return B.Folder.write(
      "test.sh",
      builtin::printScript(B.checks(), B.C.Search.Timeout, B.Box.Memory));
}

/// The checks as the search is to run them.
static std::vector<builtin::Check> checksForSearch(Bug &B) {
  using builtin::When;
  std::vector<builtin::Check> Checks = B.checks();
  if (!B.isWrongCode()) {
    Checks.front().Cost = B.Seconds;
    for (builtin::Check &Check : Checks)
      if (judgesValidity(Check) && B.C.Search.uses(Mechanism::ParserValidity))
        Check.Runs = When::UnlessParsed;
  }
  if (!hasCheckpoints(B.C)) {
    for (builtin::Check &Check : Checks)
      Check.Runs = When::Always;
    return Checks;
  }
  append_range(Checks, make_second_range(B.Waiting));
  addShortcuts(B, Checks);
  return Checks;
}

/// Adds the guards that have come into force, and tells of those that have not.
static void settleWaiting(Bug &B, ArrayRef<builtin::Check> InForce) {
  for (const auto &[Title, Guard] : std::exchange(B.Waiting, {}))
    if (is_contained(map_range(InForce, std::mem_fn(&builtin::Check::Name)),
                     Guard.Name))
      B.Guards.push_back(Guard);
    // Every compiler is yet to be asked about the result.
    else if (!judgesValidity(Guard))
      B.leaveOut(Title +
                 ": it has passed no text that was small enough for it");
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
  std::vector<builtin::Check> Checks = checksForSearch(B);
  B.Box.expectLike(Checks);
  BuiltinTest Test(Checks, B.Names, B.C.Search);
  Test.TestsAfterSearch =
      TestsForReport + (hasPrivateParts(B) ? Checks.size() : 0);
  if (*B.Original != B.Files)
    Test.Original = B.Original;
  else
    Test.KnownDiagnostics = readDiagnostics(B.Output, B.Files, B.Names);
  if (B.isWrongCode()) {
    Test.RunProgram = [&] {
      return TestRequest{.Checks = {{.What = (*Test.schedule())[0].Reference}}};
    };
    auto Merge = [&](const Program &P, FrontEnd &) {
      return mergedSources(B, P);
    };
    Test.FirstLeaps = {Merge, std::bind_front(carvedCalls, std::ref(B))};
    // One round opens the way for the next, as for a vector inside a map.
    constexpr size_t LibraryRounds = 3;
    Test.FirstLeaps.insert(Test.FirstLeaps.end(), LibraryRounds,
                           std::bind_front(withoutContainers, std::cref(B)));
    Test.FirstLeaps.emplace_back(std::bind_front(withoutHeaders, std::cref(B)));
    Test.LastLeaps = {Merge};
  }
  if (!B.C.Slurm) // That the test passes here says nothing of a cluster.
    Test.KnownSeconds = B.Seconds;
  Config Inner = B.C;
  Inner.Search.Memory = B.Box.Memory;
  Inner.Backup = Config::NoBackup;
  Inner.Search.ValidOnly = !B.Guards.empty() && !B.C.Search.Thorough;
  if (Error Err = runReduction(Inner, *W, Test))
    return Err;
  if (W->contents() != B.Files)
    B.Right.reset();
  B.Files = W->contents();
  B.Seconds = *Test.KnownSeconds;
  B.SearchEnd = now();
  settleWaiting(B, Test.schedule()->inForce());
  // What the search found stands, even if the deadline has cut a helper short.
  B.Box.HasStoppedRun = false;
  return Error::success();
}
