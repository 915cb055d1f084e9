//===- BorrowedGuards.cpp - --guard, which a user's own test calls --------===//
//
// To choose the guards takes a dozen builds of the original, and a test is
// called thousands of times. So the choice is kept in the user's cache folder.
//
//===----------------------------------------------------------------------===//

#include "driver/bug/Kind.h"
#include "driver/bug/Pipeline.h"
#include "driver/bug/guards/Guards.h"
#include "driver/input/LocalHeaders.h"
#include "driver/output/Console.h"
#include "driver/support/Files.h"
#include "runtime/exec/Protocol.h"
#include "runtime/support/Errors.h"
#include "runtime/text/Tokens.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Process.h"

using namespace llvm;
using namespace pma;

namespace {

/// The guards that hold on an original.
struct GuardList {
  std::vector<Check> Checks;
  /// Of each check, which the encoding of a check leaves out.
  Words Sentences;
};

template <typename IO> void fields(IO &Visit, GuardList &List) {
  Visit(List.Checks, List.Sentences);
}

} // namespace

/// \p Paths with the user's own headers inlined, since the guards run
/// elsewhere.
static Expected<Program> readSources(const Bug &B, const Words &Paths) {
  if (Error Err = checkInputs(Paths))
    return Err;
  Program Files;
  for (const std::string &Path : Paths) {
    Expected<std::string> Text =
        withLocalHeaders(Path, includeFolders(*B.Good));
    if (!Text)
      return Text.takeError();
    Files.addFile(*Text);
  }
  return Files;
}

static bool definesMain(const Program &Files) {
  const Tokens Toks(Files);
  for (TokenIndex I = 0; I + 1 < Toks.size(); ++I)
    if (Toks[I] == "main" && Toks[I + 1] == "(")
      return true;
  return false;
}

static Error guardCompile(Bug &B) {
  CompileCommand Validator = *B.Good;
  Validator.Action = {"-fsyntax-only"};
  const TestRun Run = B.Box.evaluate(listingWarnings(B, Validator), B.Files);
  if (!Run.passed())
    return failure(nameOfProgram(Validator) +
                   " does not accept the original: " +
                   describe(Run.Seen.Compile, Run.Seen.Log));
  B.Seconds = Run.Seconds;
  B.Guards = {refusingNewWarnings(B, Validator, Run)};
  Guard Clean = cleanCodeGuard(B, /*IsRun=*/false);
  return adoptGuards(B, Clean);
}

static Expected<GuardList> chooseGuards(Bug &B, bool MayRun) {
  const bool Runs = MayRun && definesMain(B.Files);
  if (Error Err = Runs ? observeGoodBuild(B) : guardCompile(B))
    return Err;
  if (Error Err = Runs ? guardProgram(B) : Error::success())
    return Err;
  GuardList List{B.Guards};
  // Most faulty candidates are refused by the first to run.
  stable_sort(List.Checks,
              [](const Check &X, const Check &Y) { return X.Cost < Y.Cost; });
  for (const Check &Check : List.Checks)
    List.Sentences.push_back(Check.Sentence);
  return List;
}

/// The file that holds the guards for the original that \p B has. Its name
/// stands for all that bears on them, this build of ours included.
static std::string cacheFileOf(const Bug &B) {
  sys::fs::file_status Ours;
  std::ignore =
      sys::fs::status(sys::fs::getMainExecutable("pma-reduce", nullptr), Ours);
  Words Parts = B.Good->words();
  append_range(Parts, B.C.May.Writable);
  append_range(
      Parts,
      Words{B.C.Good.value_or(""), hashOf(B.Files.text()), helperPath(""),
            sys::Process::GetEnv("PATH").value_or(""),
            std::to_string(
                Ours.getLastModificationTime().time_since_epoch().count()),
            utostr(B.C.May.IsUnconfined), B.C.Unwanted.to_string()});
  SmallString<128> Folder;
  sys::path::cache_directory(Folder);
  return (Folder + "/pma-reduce/guards/" + hashOf(quoteAll(Parts))).str();
}

static Expected<GuardList> guardsOfOriginal(Bug &B, bool MayRun) {
  const std::string Path = cacheFileOf(B);
  GuardList List;
  if (std::optional<std::string> Stored = expectedToOptional(readFile(Path))) {
    Decoder Read(*Stored);
    Read(List);
    if (Read.complete())
      return List;
  }
  if (Error Err = B.Box.explain(chooseGuards(B, MayRun).moveInto(List)))
    return Err;
  Encoder Write;
  Write(List);
  Error Err = makeFolder(sys::path::parent_path(Path));
  if (Err || (Err = writeFile(Path, Write.Bytes, 0600)))
    B.notice("the guards are chosen anew on each call: " +
             toString(std::move(Err)));
  return List;
}

Error pma::applyGuards(const Config &C) {
  Bug B(C);
  B.Is = &wrongCodeKind();
  const bool IsCXX = any_of(
      C.Files, [](StringRef File) { return languageOf(File).ends_with("++"); });
  Words Line = splitWords(C.Good.value_or(IsCXX ? "c++" : "cc"));
  append_range(Line, C.Files);
  Expected<std::vector<GivenCommand>> Given = readCommands(Line);
  if (!Given)
    return Given.takeError();
  B.Good = Given->front().Portable;
  if (B.Good->Sources.size() != C.Files.size())
    return failure("give C or C++ sources as FILEs, and leave them out of "
                   "--good");
  B.Good->Sources = B.Names = namesOfCopies(*B.Good, "candidate");
  B.Command = *B.Good;
  B.Box.setPaths(B.Names);
  Expected<Program> Candidate = readSources(B, C.Files);
  if (!Candidate)
    return Candidate.takeError();
  if (Error Err = readSources(B, C.Originals).moveInto(B.Files))
    return Err;
  Expected<GuardList> List =
      guardsOfOriginal(B, /*MayRun=*/Given->front().Stage.empty());
  if (!List)
    return List.takeError();
  const TestRun Run =
      B.Box.runAll(TestRequest{.Checks = List->Checks}, *Candidate).front();
  if (Run.passed())
    return Error::success();
  if (!Run.FailedCheck)
    return B.Box.explain(
        failure("the guards did not end: " + describeRun(Run)));
  return failure("this holds for the original, but not for the candidate: " +
                 List->Sentences[*Run.FailedCheck] + "\n" +
                 StringRef(Run.Seen.Log).take_front(1500).rtrim());
}
