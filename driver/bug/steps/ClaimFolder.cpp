//===- ClaimFolder.cpp - Goes on from an earlier run, or makes room -------===//

#include "driver/bug/Steps.h"
#include "driver/support/Files.h"
#include "runtime/check/ShellHelpers.h"
#include "runtime/support/Errors.h"
#include "runtime/text/Tokens.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Path.h"

using namespace llvm;
using namespace pma;

Words pma::namesOfCopies(const CompileCommand &Command, StringRef Stem) {
  Words Names;
  for (auto [I, Source] : enumerate(Command.Sources))
    Names.push_back(
        formatv("{0}{1}{2}", Stem, I ? "-" + std::to_string(I + 1) : "",
                !languageOf(Source).empty() ? sys::path::extension(Source)
                : Command.isCXX()           ? ".cpp"
                                            : ".c"));
  return Names;
}

/// Fails if a file of the folder that is not ours would be overwritten.
static Error checkTargets(const Bug &B) {
  for (const std::string &Name : concat<const std::string>(
           B.Names, Words{B.nameFor("regression"), B.dejaGnuName(), "test.sh",
                          "report.md", "lit.cfg"}))
    if (Error Err = B.Folder.checkNotForeign(Name))
      return Err;
  return Error::success();
}

Error pma::nameFiles(Bug &B) {
  B.Names = namesOfCopies(B.Command, "reduced");
  if (Error Err = B.Folder.open())
    return Err;
  const Words Ours = B.Folder.ownFiles();
  for (const std::string &Source : B.Command.Sources) {
    for (const std::string &Name : Ours)
      if (sys::fs::equivalent(Source, B.Folder.pathOf(Name)))
        return failure("the source '" + B.Folder.pathOf(Name) +
                       "' would be overwritten; choose another folder with -o, "
                       "or repeat the first command to go on with its result");
    Expected<std::string> Text = readFile(Source);
    if (!Text)
      return Text.takeError();
    B.SourcesHash += hashOf(*Text);
  }
  return checkTargets(B);
}

/// The same for two runs if one may go on from the other's result. Options that
/// only steer the search do not count, unless they keep something from
/// changing.
static std::string hashOfCase(const Bug &B) {
  const Config &C = B.C;
  Words Parts = C.Files;
  for (const std::optional<std::string> &Option :
       {C.Good, C.Bad, C.Match, C.Emulator})
    Parts.push_back(Option.value_or(""));
  if (C.What == Config::Compare || C.HungryBytes)
    Parts.push_back(C.Instruction.value_or(std::to_string(C.HungryBytes)));
  append_range(Parts, C.Search.Preserved);
  append_range(Parts,
               Words{std::to_string(C.HangSeconds), B.SourcesHash,
                     C.Search.Passes[size_t(Pass::Rename)] ? "" : "names"});
  // This stands for the headers. A string may be the time of day, or the name
  // of a temporary file.
  const Tokens Toks(B.Files);
  std::string Code;
  for (TokenIndex I = 0; I < Toks.size(); ++I)
    if (!Toks.isString(I))
      Code += Toks[I];
  Parts.push_back(hashOf(Code));
  return hashOf(quoteAll(Parts));
}

static std::optional<Program> earlierResult(const Bug &B) {
  Program Result;
  for (const std::string &Name : B.Names) {
    std::optional<std::string> Text =
        expectedToOptional(readFile(B.Folder.pathOf(Name)));
    if (!Text)
      return std::nullopt;
    Result.addFile(*Text);
  }
  return Result;
}

/// Whether all checks hold on \p Text. Those that fail get two more tries,
/// since much depends on the answer, and a crash may be a little flaky.
static bool passesTest(Bug &B, const Program &Text) {
  constexpr unsigned Tries = 3;
  std::vector<Check> Open = B.checks();
  for (unsigned Try = 0; Try < Tries && !Open.empty(); ++Try) {
    std::vector<Check> Failed;
    for (auto [Check, Run] : zip(Open, B.Box.evaluateAll(Open, Text)))
      if (!Run.passed())
        Failed.push_back(Check);
    Open = std::move(Failed);
  }
  return Open.empty();
}

/// Lets test.sh find our helpers, though it holds no path of theirs.
static void linkHelpers(const Bug &B) {
  const std::string Link = B.Folder.pathOf(HelpersLink);
  // Where there can be no link, the script looks for them from PATH.
  std::ignore = sys::fs::remove(Link);
  std::ignore = sys::fs::create_link(helperPath(""), Link);
}

Error pma::claimFolder(Bug &B) {
  B.Original = std::make_shared<Program>(B.Files);
  if (Error Err = B.Folder.claim())
    return Err;
  if (Error Err = checkTargets(B))
    return Err;
  if (B.Symptom.compares() ||
      any_of(B.checks(), [](const Check &C) { return C.What.IsHelper; }) ||
      !B.Waiting.empty())
    linkHelpers(B);
  const std::string Case = hashOfCase(B);
  std::optional<Program> Earlier =
      B.Folder.holdsCase(Case) ? earlierResult(B) : std::nullopt;
  if (Earlier == B.Files)
    return Error::success();
  if (Earlier && passesTest(B, *Earlier)) {
    B.notice("going on from the earlier result of " +
             Twine(Tokens(*Earlier).count()) + " tokens in '" +
             B.C.OutputFolder + "'");
    B.Files = std::move(*Earlier);
    B.Right.reset();
    return Error::success();
  }
  // A check that was stopped says nothing against the earlier result.
  if (Error Err = B.Box.explain(); Err || B.Box.HasStoppedRun)
    return Err;
  if (Earlier)
    B.notice("the earlier result in '" + B.C.OutputFolder +
             "' does not pass the test, so the run starts from the source");
  return B.Folder.startCase(Case);
}
