//===- Survey.cpp - What other compilers do with the same flags -----------===//

#include "driver/bug/Bug.h"
#include "driver/input/CompilerDefaults.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace pma;
using builtin::Ending;

/// Nothing, if the compiler cannot take the flags or build for this machine.
static std::optional<Opinion::Outcome> outcomeOf(const Bug &B,
                                                 const TestRun &Run) {
  static const Regex AboutTheCode("^[^ ]+:[0-9]+(:[0-9]+)?: (fatal )?error: ",
                                  Regex::Newline);
  const builtin::Observation &Seen = Run.Seen;
  if (Seen.Run == Ending{Ending::NotStarted} ||
      (Run.How != TestRun::Exited &&
       (Run.How != TestRun::TimedOut || B.Box.HasStoppedRun)))
    return std::nullopt;
  if (B.showsIn(Run))
    return Opinion::Fails;
  if (Seen.Compile.How == Ending::TimedOut)
    return Opinion::TimesOut;
  if (Seen.Compile.succeeded())
    return Opinion::Works;
  const Signature Crash = signatureOf(Seen.Log);
  if (!Crash.empty() && isSameCrash(Crash, B.Symptom.Texts))
    return Opinion::Fails;
  if (Seen.Compile.How == Ending::Signalled || !Crash.empty())
    return Opinion::Crashes;
  if (!AboutTheCode.match(Seen.Log))
    return std::nullopt;
  // To refuse invalid code without a crash is right.
  return B.Guards.empty() && !B.IsPossiblyValid &&
                 B.Symptom.Wants != builtin::Expect::Prints
             ? Opinion::RightlyRejects
             : Opinion::Rejects;
}

/// Whether all that could build the program agree with the bad build.
static bool areAllAsBad(const Bug &B, ArrayRef<TestRun> Runs) {
  auto HasRun = [](const TestRun &Run) {
    return Run.Seen.Run && Run.Seen.Run->How != Ending::NotStarted;
  };
  return !B.Box.HasStoppedRun && any_of(Runs, HasRun) &&
         all_of(Runs, [&](const TestRun &Run) {
           return !HasRun(Run) || Run.Seen.behavesLike(*B.Wrong);
         });
}

/// Gives a version to the opinions of the failing compiler's own family and
/// processor, since only they bear on whether the bug is a regression.
static void addVersions(Bug &B, ArrayRef<CompileCommand> Commands) {
  auto Processor = [](StringRef Target) { return Target.split('-').first; };
  std::vector<CompileCommand> Relatives;
  std::vector<Opinion *> Opinions;
  for (auto [Command, Other] : zip(Commands, B.Others))
    if (!B.Compiler.Number.empty() && Other.Result != Opinion::TimesOut &&
        isClang(Command.program()) == B.Compiler.IsClang) {
      Relatives.push_back(Command);
      Opinions.push_back(&Other);
    }
  for (auto [Other, Answer] : zip(Opinions, identify(B, Relatives)))
    if (Processor(Answer.Target) == Processor(B.Compiler.Target))
      Other->Number = Answer.Number;
}

Error pma::survey(Bug &B) {
  if (!B.knowsRightResult())
    return Error::success();
  std::vector<CompileCommand> Commands, Answered;
  std::vector<builtin::Check> Checks;
  for (const std::string &Compiler : installedCompilers(B.Command.isCXX())) {
    if (isSameProgram(Compiler, B.Command.program()) ||
        (B.Command.isCC1() && !isClang(Compiler)))
      continue;
    CompileCommand &Other =
        Commands.emplace_back(forDriver(withStandardForAnyVersion(B.Command)));
    Other.Compiler[Other.Compiler.size() - 1 - Other.isCC1()] = Compiler;
    // A Clang builds for the same machine as the bad one, given its flags.
    bool IsForSameMachine = B.Compiler.IsClang && isClang(Compiler);
    Checks.push_back(
        !B.isWrongCode() ? B.symptomOf(Other)
        : IsForSameMachine
            ? builtin::Check{.What = B.badBuildOf(Other)}
            : builtin::Check{.What = B.runOf(Other, "it", B.RunSeconds)});
    // Another version may word the rest of a warning differently.
    if (B.Symptom.Wants == builtin::Expect::Prints)
      Checks.back().Texts = {B.Match};
    if (double &Limit = Checks.back().What.Seconds; Limit == 0)
      Limit = B.patience();
  }
  std::vector<TestRun> Runs = B.Box.evaluateAll(Checks, B.Files);
  if (B.isWrongCode() && areAllAsBad(B, Runs)) {
    B.Evidence.emplace_back("Probably no compiler bug",
                            "Every other compiler that takes these flags does "
                            "the same as this one.");
    B.notice("every other compiler agrees with the bad one, so this is "
             "probably no compiler bug");
  }
  for (auto [Command, Run] : zip(Commands, Runs))
    if (std::optional<Opinion::Outcome> Result = outcomeOf(B, Run)) {
      B.Others.push_back(
          {sys::path::filename(Command.program()).str(), *Result});
      Answered.push_back(Command);
    }
  addVersions(B, Answered);
  return Error::success();
}
