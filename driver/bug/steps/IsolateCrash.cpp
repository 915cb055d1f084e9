//===- IsolateCrash.cpp - Preprocesses, and stops the compile early -------===//

#include "driver/bug/guards/Guards.h"
#include "driver/bug/steps/Preprocess.h"
#include "driver/bug/steps/Shortcuts.h"
#include "driver/support/Files.h"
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
    if (Command.isCC1() || isGCCFrontEnd(Command.program()) ||
        Command.Action.front() == Action.front() ||
        Command.Action == Actions[0])
      break;
    Variants.push_back(Command);
    Variants.back().Action = Action;
    placeOutput(Variants.back());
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
  const CompileCommand Quiet = IgnoresWarnings ? withoutWarnings(Bare) : Bare;
  std::vector<CompileCommand> Variants = shortened(B, Quiet);
  if (Variants.empty() && !B.Guards.empty() &&
      B.Symptom.Wants == builtin::Expect::Crashes)
    Variants.push_back(Quiet);
  for (const CompileCommand &Variant : Variants) {
    std::vector<builtin::Check> Checks{B.trialOf(Variant)};
    append_range(Checks, std::exchange(GuardsToRun, {}));
    std::vector<TestRun> Runs = B.Box.evaluateAll(Checks, B.Files);
    for (const TestRun &Guard : drop_begin(Runs)) {
      if (!Guard.passed())
        return false;
      B.ValidatorRun = Guard;
      GuardSeconds += Guard.Seconds;
    }
    if (Runs.front().passed()) {
      B.adopt(Variant, Runs.front());
      B.Seconds += GuardSeconds;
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

namespace {

struct Preprocessor {
  /// Without an action, it leaves the source as it is.
  CompileCommand Command;
  /// What the user is told if this is the best that works.
  llvm::StringRef Shortfall;
};

} // namespace

/// The ways to preprocess, best first.
static std::vector<Preprocessor> preprocessorsFor(const Bug &B) {
  CompileCommand Own{B.Command.Compiler, B.Command.Flags};
  erase_if(Own.Flags, [](const Words &Flag) {
    return isActionFlag(Flag) || nameOf(Flag) == "-fpch-preprocess";
  });
  auto With = [](CompileCommand Command, Words Action) {
    Command.Action = std::move(Action);
    return Command;
  };
  std::vector<Preprocessor> Ways{{With(Own, {"-E", "-P"})}};
  // A build that names a precompiled header often names its source too.
  CompileCommand FromSource = Own;
  erase_if(FromSource.Flags,
           [](const Words &Flag) { return nameOf(Flag) == "-include-pch"; });
  if (FromSource.Flags != Own.Flags)
    Ways.push_back({With(FromSource, {"-E", "-P"})});
  // System headers adapt to the compiler, so another may reject what they
  // become.
  if (B.Good) {
    Ways.push_back({{B.Good->Compiler, B.Good->Flags, {"-E", "-P"}},
                    "--good preprocesses the source"});
    addPreprocessorFlags(B.Command, Ways.back().Command);
  }
  Ways.push_back({With(Own, {"-E"}), "line markers stay in the source"});
  Ways.push_back(
      {With(Own, {"-E", isClang(Own.program()) ? "-frewrite-includes"
                                               : "-fdirectives-only"}),
       "macros stay in the source"});
  Ways.push_back({Own, "the source is not preprocessed"});
  return Ways;
}

static bool isPreprocessed(StringRef Source) {
  return Source.ends_with(".i") || Source.ends_with(".ii");
}

/// Sets the files. Returns false if the preprocessor has failed, although what
/// it has printed may still show the bug.
static Expected<bool> loadFiles(Bug &B, const CompileCommand &Way,
                                const Words &Sources) {
  bool HasWorked = true;
  B.Files = {};
  for (const std::string &Source : Sources) {
    if (Way.Action.empty() || isPreprocessed(Source)) {
      Expected<std::string> Text = readFile(Source);
      if (!Text)
        return Text.takeError();
      B.Files.addFile(*Text);
      continue;
    }
    Expected<TestRun> Run = preprocess(B, Way, Source);
    if (!Run)
      return Run.takeError();
    B.Files.addFile(Run->Output);
    HasWorked &= Run->passed();
  }
  return HasWorked;
}

static Error readValidator(Bug &B) {
  if (Error Err = readCommand(splitWords(*B.C.Good)).moveInto(B.Good))
    return Err;
  B.Good->Action = {
      StringRef(*B.C.Good).contains("-fsyntax-only") ? "-fsyntax-only" : "-c"};
  B.Good->Sources = B.Names;
  return Error::success();
}

Error pma::isolateCrash(Bug &B) {
  B.Box.setPaths(B.Names);
  // The search's time limits come from these runs, so it must stop as early.
  B.StopsEarly =
      hasCheckpoints(B.C) && isBareCompiler(B.Symptom.What.Command.front());
  if (Error Err = B.C.Good ? readValidator(B) : Error::success())
    return Err;
  const std::vector<Preprocessor> Ways = preprocessorsFor(B);
  if (none_of(B.Command.Sources, isPreprocessed))
    B.Written = B.Command;
  CompileCommand Local = B.Command;
  const Words Sources = std::exchange(Local.Sources, B.Names);
  CompileCommand Bare = Local;
  erase_if(Bare.Flags, [](const Words &Flag) {
    return isPreprocessorFlag(nameOf(Flag)) ||
           nameOf(Flag).starts_with("-internal-");
  });
  placeOutput(Bare);
  std::optional<std::string> Refusal;
  // Why the best way was of no use.
  StringRef Reason;
  for (auto [Place, Way] : enumerate(Ways)) {
    bool HasWorked = false;
    if (Error Err = loadFiles(B, Way.Command, Sources).moveInto(HasWorked))
      return Err;
    if (Way.Command.Action.empty()) {
      // The last resort still reads the user's headers, until they are inlined.
      for (const std::string &Source : Sources)
        Local.Flags.push_back({"-I" + sys::path::parent_path(Source).str()});
      if (B.Good)
        addPreprocessorFlags(Local, *B.Good);
    }
    if (B.Good)
      B.Guards = {listingWarnings(B, *B.Good)};
    if (Place == 0 && adoptQuickest(B, Bare))
      return Error::success();
    if (B.Good)
      B.ValidatorRun = B.Box.evaluate(B.Guards.front(), B.Files);
    // One refusal is enough for the message.
    if (Refusal && !B.ValidatorRun.passed())
      continue;
    bool Shows = B.adoptIfItShows(Bare) || B.adoptIfItShows(Local);
    if (Shows && B.ValidatorRun.passed()) {
      if (!Way.Shortfall.empty())
        B.notice(Way.Shortfall + ", since " + Reason);
      for (const CompileCommand &Shorter : shortened(B, B.Command))
        if (B.adoptIfItShows(Shorter))
          break;
      B.Seconds += B.ValidatorRun.Seconds;
      // To stop early is optional, so the deadline has spoiled nothing.
      B.Box.HasStoppedRun = false;
      return Error::success();
    }
    if (Place == 0)
      Reason = Shows ? "--good rejects what the compiler makes of it"
               : HasWorked
                   ? "the bug does not show once it is fully preprocessed"
                   : "the compiler fails to preprocess it";
    if (Shows && !Refusal)
      Refusal = "--good does not accept the preprocessed original: " +
                describe(B.ValidatorRun.Seen.Compile, B.ValidatorRun.Seen.Log);
  }
  return failure(
      Refusal.value_or("the bug does not show on a copy of the source, "
                       "preprocessed or not; it may be flaky"));
}
