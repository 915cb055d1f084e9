//===- IsolateCrash.cpp - Preprocesses, and stops the compile early -------===//

#include "driver/bug/Bug.h"
#include "runtime/recipe/Recipe.h"
#include "runtime/support/Errors.h"
#include "llvm/Support/Path.h"

using namespace llvm;
using namespace pma;

/// \p Command, stopped after parsing and after generating code.
static std::vector<CompileCommand> shortened(const Bug &B,
                                             const CompileCommand &Command) {
  const Words Actions[] = {{"-fsyntax-only"}, {"-S", "-o", "/dev/null"}};
  std::vector<CompileCommand> Variants;
  for (const Words &Action : ArrayRef(Actions).drop_front(B.IsInBackEnd)) {
    if (Command.isCC1() || Command.Action == Action)
      break;
    Variants.push_back(Command);
    Variants.back().Action = Action;
  }
  return Variants;
}

/// Tries first what usually works, with the guard beside it, which spares a
/// compile or two of the whole source. Returns whether the bug shows, and the
/// guard holds.
static bool adoptQuickest(Bug &B, const CompileCommand &Bare) {
  bool IgnoresWarnings = !B.Guards.empty() && B.C.HangSeconds == 0;
  // The guards run once, beside the first variant.
  std::vector<builtin::Check> GuardsToRun = B.Guards;
  double GuardSeconds = 0;
  for (const CompileCommand &Variant :
       shortened(B, IgnoresWarnings ? withoutWarnings(Bare) : Bare)) {
    std::vector<builtin::Check> Checks{B.symptomOf(Variant)};
    append_range(Checks, std::exchange(GuardsToRun, {}));
    std::vector<TestRun> Runs = B.Box.evaluateAll(Checks, B.Files);
    for (const TestRun &Guard : drop_begin(Runs)) {
      if (!Guard.passed())
        return false;
      GuardSeconds += Guard.Seconds;
    }
    if (Runs.front().passed()) {
      B.Command = Variant;
      B.Symptom = Checks.front();
      B.Seconds = Runs.front().Seconds + GuardSeconds;
      return true;
    }
  }
  return false;
}

static void addPreprocessorFlags(const CompileCommand &From,
                                 CompileCommand &To) {
  copy_if(From.Flags, std::back_inserter(To.Flags),
          [](const Words &Flag) { return isPreprocessorFlag(Flag.front()); });
}

/// The ways to preprocess, best first. The last leaves the source as it is.
static std::vector<CompileCommand> preprocessorsFor(const Bug &B) {
  // Some crashes need the line markers, or the macros.
  const char *KeepMacros =
      isClang(B.Command.program()) ? "-frewrite-includes" : "-fdirectives-only";
  std::vector<CompileCommand> Ways;
  for (const Words &Action :
       {Words{"-E", "-P"}, {"-E"}, {"-E", KeepMacros}, {}})
    Ways.push_back({B.Command.Compiler, B.Command.Flags, Action});
  // System headers adapt to the compiler, so another may reject what they
  // become.
  if (B.Good)
    addPreprocessorFlags(
        B.Command,
        *Ways.insert(Ways.begin() + 1,
                     {B.Good->Compiler, B.Good->Flags, {"-E", "-P"}}));
  return Ways;
}

static Program preprocess(Bug &B, CompileCommand Way, const Words &Sources) {
  Program Files;
  for (const std::string &Source : Sources) {
    Way.Sources = {Source};
    bool AsItIs =
        Way.Action.empty() || Source.ends_with(".i") || Source.ends_with(".ii");
    Words Line = AsItIs ? Words{"cat", Source} : compileOf(Way).Command;
    TestRequest Request{
        .Argument = Recipe().scriptWith(quoteAll(Line) + " 2>/dev/null")};
    Files.addFile(B.Box.runAll(Request, {}).front().Output);
  }
  return Files;
}

Error pma::isolateCrash(Bug &B) {
  B.Box.setPaths(B.Names);
  if (B.C.Good) {
    if (Error Err = readCommand(splitWords(*B.C.Good)).moveInto(B.Good))
      return Err;
    B.Good->Action = {StringRef(*B.C.Good).contains("-fsyntax-only")
                          ? "-fsyntax-only"
                          : "-c"};
    B.Good->Sources = B.Names;
  }
  CompileCommand Local = B.Command;
  const Words Sources = std::exchange(Local.Sources, B.Names);
  CompileCommand Bare = Local;
  erase_if(Bare.Flags, [](const Words &Flag) {
    return isPreprocessorFlag(Flag.front()) ||
           Flag.front().starts_with("-internal-");
  });
  std::optional<std::string> Refusal;
  for (auto [Place, Way] : enumerate(preprocessorsFor(B))) {
    B.Files = preprocess(B, Way, Sources);
    if (Way.Action.empty()) {
      // The last resort still reads the user's headers, until they are inlined.
      for (const std::string &Source : Sources)
        Local.Flags.push_back({"-I" + sys::path::parent_path(Source).str()});
      if (B.Good)
        addPreprocessorFlags(Local, *B.Good);
    }
    if (B.Good)
      B.Guards = {
          builtin::Check::that(builtin::Expect::Compiles, compileOf(*B.Good))};
    if (Place == 0 && adoptQuickest(B, Bare))
      return Error::success();
    if (!B.adoptIfItShows(Bare) && !B.adoptIfItShows(Local))
      continue;
    TestRun Run =
        B.Good ? B.Box.evaluate(B.Guards.front(), B.Files) : TestRun();
    if (Run.passed()) {
      for (const CompileCommand &Shorter : shortened(B, B.Command))
        if (B.adoptIfItShows(Shorter))
          break;
      B.Seconds += Run.Seconds;
      // To stop early is optional, so the deadline has spoiled nothing.
      B.Box.HasStoppedRun = false;
      return Error::success();
    }
    if (!Refusal)
      Refusal = "--good does not accept the preprocessed original: " +
                describe(Run.Seen.Compile, Run.Seen.Log);
  }
  return failure(
      Refusal.value_or("the bug does not show on a copy of the source, "
                       "preprocessed or not; it may be flaky"));
}
