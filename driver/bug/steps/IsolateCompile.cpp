//===- IsolateCompile.cpp - Preprocesses, and stops the compile early -----===//

#include "driver/bug/Kind.h"
#include "driver/bug/steps/Preprocess.h"
#include "driver/input/OwnCode.h"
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
  // A compile that does less would be the likelier to succeed.
  if (B.Symptom.needsSuccess() || Command.isTool())
    return Variants;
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

/// The forms of \p Bare to try, the quickest first.
static std::vector<CompileCommand> quickFormsOf(const Bug &B,
                                                const CompileCommand &Bare) {
  const bool IgnoresWarnings =
      !B.Guards.empty() && B.Symptom.Wants == Expect::Crashes;
  const CompileCommand Quiet = IgnoresWarnings ? withoutWarnings(Bare) : Bare;
  std::vector<CompileCommand> Forms = shortened(B, Quiet);
  Forms.push_back(Quiet);
  if (IgnoresWarnings)
    Forms.push_back(Bare);
  return Forms;
}

/// Adopts the first of \p Forms that shows the bug in the files, and returns
/// whether there is one. The good command runs beside the first; if it fails,
/// the rest are tried only if \p MustKnow.
static bool adoptFirstToShow(Bug &B, ArrayRef<CompileCommand> Forms,
                             bool MustKnow) {
  std::vector<Check> Checks{B.trialOf(Forms.front())};
  append_range(Checks, B.Guards);
  const std::vector<TestRun> Runs = B.Box.evaluateAll(Checks, B.Files);
  if (!B.Guards.empty())
    B.GoodRun = Runs.back();
  if (Runs.front().passed()) {
    B.adopt(Forms.front(), Runs.front());
    return true;
  }
  // The other forms would stop at the same error, unless they find a header.
  const StringRef Log = Runs.front().Seen.Log;
  if (B.Symptom.Wants == Expect::Prints && !errorsIn(Log).empty() &&
      !B.Files.text().contains("#include"))
    return false;
  return (B.GoodRun.passed() || MustKnow) &&
         any_of(Forms.drop_front(), [&](const CompileCommand &Form) {
           return B.adoptIfItShows(Form);
         });
}

static void addPreprocessorFlags(const CompileCommand &From,
                                 CompileCommand &To) {
  copy_if(From.Flags, std::back_inserter(To.Flags), [&](const Words &Flag) {
    return isPreprocessorFlag(Flag.front()) && !is_contained(To.Flags, Flag);
  });
}

namespace {

struct Preprocessor {
  /// Without an action, it leaves the source as it is.
  CompileCommand Command;
  /// What the user is told if this is the best that works.
  std::string Shortfall;
  /// Only the user's own headers become part of the text.
  bool KeepsSystemIncludes = false;
};

} // namespace

static std::string nameOfGood(const Bug &B) {
  return B.C.Good ? "--good" : nameOfProgram(*B.Good);
}

/// The ways to preprocess, best first.
static std::vector<Preprocessor> preprocessorsFor(const Bug &B) {
  CompileCommand Own{compilerFor(B.Command).Compiler, B.Command.Flags};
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
                    nameOfGood(B) + " preprocesses the source"});
    addPreprocessorFlags(B.Command, Ways.back().Command);
    // So do many of the user's headers. Clang takes what they become for GCC
    // more often than the other way round.
    std::vector<CompileCommand> Both{Ways.back().Command, Own};
    if (isClang(B.Good->program()))
      std::swap(Both.front(), Both.back());
    for (const CompileCommand &Command : Both)
      Ways.push_back({With(Command, {"-E", "-dI"}),
                      "the system's headers stay as #include lines",
                      /*KeepsSystemIncludes=*/true});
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
static Expected<bool> loadFiles(Bug &B, const Preprocessor &Way,
                                const Words &Sources) {
  bool HasWorked = true;
  B.Files = {};
  for (const std::string &Source : Sources) {
    if (Way.Command.Action.empty() || isPreprocessed(Source)) {
      Expected<std::string> Text = readFile(Source);
      if (!Text)
        return Text.takeError();
      B.Files.addFile(*Text);
      continue;
    }
    Expected<TestRun> Run = preprocess(B, Way.Command, Source);
    if (!Run)
      return Run.takeError();
    B.Files.addFile(Way.KeepsSystemIncludes ? withSystemIncludes(Run->Output)
                                            : Run->Output);
    HasWorked &= Run->passed();
  }
  return HasWorked;
}

/// Reads --good, unless the kind of bug has already made the good command.
static Error readGood(Bug &B) {
  if (B.C.Good && !B.Good) {
    if (Error Err = readCommand(splitWords(*B.C.Good)).moveInto(B.Good))
      return Err;
    B.Good->Action = {StringRef(*B.C.Good).contains("-fsyntax-only")
                          ? "-fsyntax-only"
                          : "-c"};
  }
  if (B.Good)
    B.Good->Sources = B.Names;
  return Error::success();
}

Error pma::isolateCompile(Bug &B) {
  B.Box.setPaths(B.Names);
  // The search's time limits come from these runs, so it must stop as early.
  B.StopsEarly =
      B.C.hasCheckpoints() && isBareCompiler(B.Symptom.What.Command.front());
  if (Error Err = readGood(B))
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
  std::string Reason;
  for (auto [Place, Way] : enumerate(Ways)) {
    bool HasWorked = false;
    if (Error Err = loadFiles(B, Way, Sources).moveInto(HasWorked))
      return Err;
    // The last resort still reads the user's headers, until they are inlined.
    if (Way.Command.Action.empty())
      for (const std::string &Source : Sources)
        Local.Flags.push_back({"-I" + sys::path::parent_path(Source).str()});
    if (B.Good && (Way.Command.Action.empty() || Way.KeepsSystemIncludes))
      addPreprocessorFlags(Local, *B.Good);
    if (B.Good)
      B.Guards = {B.Is->checkOfGood(B)};
    std::vector<CompileCommand> Forms = quickFormsOf(B, Bare);
    if (Local.Flags != Bare.Flags)
      append_range(Forms, quickFormsOf(B, Local));
    // One refusal is enough for the message.
    const bool Shows = adoptFirstToShow(B, Forms, /*MustKnow=*/!Refusal);
    if (Shows && B.GoodRun.passed()) {
      if (!Way.Shortfall.empty())
        B.notice(Way.Shortfall + ", since " + Reason);
      B.Seconds += B.GoodRun.Seconds;
      return Error::success();
    }
    if (Place == 0)
      Reason = Shows ? nameOfGood(B) + " rejects what the compiler makes of it"
               : HasWorked
                   ? "the bug does not show once it is fully preprocessed"
                   : "the compiler fails to preprocess it";
    if (Shows && !Refusal)
      Refusal = nameOfGood(B) +
                (B.Guards.front().Wants == Expect::Compiles
                     ? " does not accept"
                     : " behaves differently on") +
                " the preprocessed original: " +
                describe(B.GoodRun.Seen.Compile, B.GoodRun.Seen.Log);
  }
  return failure(
      Refusal.value_or("the bug does not show on a copy of the source, "
                       "preprocessed or not; it may be flaky"));
}
