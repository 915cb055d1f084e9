//===- ReduceFiles.cpp - Reduces copies in the output folder --------------===//

#include "driver/bug/leaps/Leaps.h"
#include "driver/bug/steps/Shortcuts.h"
#include "driver/reduce/Reduction.h"
#include "driver/support/Files.h"
#include "driver/test/BuiltinTest.h"
#include "runtime/check/ShellPrinter.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Path.h"

using namespace llvm;
using namespace pma;

/// Fails if a file of the folder that is not ours would be overwritten.
Error pma::nameFiles(Bug &B) {
  for (auto [I, Source] : enumerate(B.Command.Sources))
    B.Names.push_back(
        formatv("reduced{0}{1}", I ? "-" + std::to_string(I + 1) : "",
                !languageOf(Source).empty() ? sys::path::extension(Source)
                : B.Command.isCXX()         ? ".cpp"
                                            : ".c"));
  Words Targets = B.Names;
  append_range(Targets,
               Words{B.nameFor("regression"), B.nameFor("regression-dg"),
                     "test.sh", "crash.sh", "report.md", "lit.cfg"});
  for (const std::string &Name : Targets) {
    std::string Target = B.pathOf(Name);
    // A reduced file has no room for the mark, so its test vouches for it.
    // Nothing vouches for a source.
    bool IsSource = any_of(B.Command.Sources, [&](StringRef Source) {
      return sys::fs::equivalent(Source, Target);
    });
    std::string Witness =
        is_contained(B.Names, Name) ? B.pathOf("test.sh") : Target;
    if (Error Err = checkReplaceable(Target, IsSource ? "" : Witness))
      return Err;
  }
  return Error::success();
}

Error pma::writeScript(Bug &B) {
  return B.write("test.sh",
                 builtin::printScript(B.checks(), B.C.Search.Timeout));
}

/// The checks as the search is to run them.
static std::vector<builtin::Check> checksForSearch(Bug &B) {
  using builtin::When;
  std::vector<builtin::Check> Checks = B.checks();
  if (!B.isWrongCode()) {
    Checks.front().Cost = B.Seconds;
    if (B.Validator && B.C.Search.uses(Mechanism::ParserValidity))
      Checks[1].Runs = When::UnlessParsed;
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
    else
      B.leaveOut(Title +
                 ": it has passed no text that was small enough for it");
}

Error pma::reduceFiles(Bug &B) {
  if (Error Err = writeScript(B))
    return Err;
  if (B.Input)
    if (Error Err = backUpFile(B.pathOf(B.Names.front()), *B.Input, 0644, ""))
      return Err;
  Words Paths;
  for (auto [I, Name] : enumerate(B.Names)) {
    if (Error Err = B.write(Name, B.Files.file(I)))
      return Err;
    Paths.push_back(B.pathOf(Name));
  }
  Expected<Workspace> W = Workspace::open(Paths, /*Flatten=*/true);
  if (!W)
    return W.takeError();
  std::vector<builtin::Check> Checks = checksForSearch(B);
  B.Box.expectLike(Checks);
  BuiltinTest Test(Checks, B.Names, B.C.Search);
  Test.TestsAfterSearch = TestsForReport;
  if (B.isWrongCode()) {
    Test.RunProgram = [&] {
      return TestRequest{.Checks = {{.What = (*Test.schedule())[0].Reference}}};
    };
    auto Merge = [&](const Program &P, FrontEnd &) {
      return mergedSources(B, P);
    };
    Test.FirstLeaps = {Merge, std::bind_front(carvedCalls, std::ref(B))};
    Test.LastLeaps = {Merge};
  }
  if (!B.C.Slurm) // That the test passes here says nothing of a cluster.
    Test.KnownSeconds = B.Seconds;
  Config Inner = B.C;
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
