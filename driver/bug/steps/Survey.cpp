//===- Survey.cpp - What other compilers do with the same flags -----------===//

#include "driver/bug/Kind.h"
#include "driver/input/CompilerDefaults.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace pma;

/// \p Compiler in the place of the failing one.
static CompileCommand commandOf(const Bug &B, const std::string &Compiler) {
  CompileCommand Other =
      forDriver(withoutInstallation(withStandardForAnyVersion(B.Command)));
  Other.Compiler[Other.Compiler.size() - 1 - Other.isCC1()] = Compiler;
  return Other;
}

/// How many attributes, pragmas, built-ins and flags \p Log says were ignored.
static size_t countIgnored(StringRef Log) {
  static const Regex Ignored(
      "warning: .*(\\[-W(attributes|(unknown|ignored)-(attributes|pragmas)|"
      "pragmas|unknown-warning-option|ignored-optimization-argument)\\]|"
      "implicit declaration of function '__builtin)");
  return count_if(split(Log, '\n'),
                  [](StringRef Line) { return Ignored.match(Line); });
}

/// A compiler that skips a part of the case may skip the part with the bug.
static void doubtThoseThatIgnore(Bug &B, ArrayRef<CompileCommand> Commands) {
  static const Regex Ignorable("__attribute|\\[\\[|#pragma|_Pragma|__builtin_"
                               "|__declspec");
  if (B.Command.isTool() || B.Symptom.isAboutExpense() ||
      !(Ignorable.match(B.Files.text()) || B.Compiler.isClang()))
    return;
  auto Listing = [&](CompileCommand Command) {
    erase_if(Command.Flags, [](const Words &Flag) {
      return is_contained({"-w", "-Wno-attributes"}, Flag.front()) ||
             isActionFlag(Flag);
    });
    Command.Flags.push_back({"-Wunknown-pragmas"});
    Command.Action = {"-fsyntax-only"};
    Build Question = compileOf(Command);
    Question.Seconds = B.patience();
    return Question;
  };
  std::vector<Build> Questions{Listing(B.Command)};
  std::vector<Opinion *> Asked;
  for (auto [Command, Other] : zip(Commands, B.Others))
    if (Other.isAbsent() && !Other.IsOfOtherFamily) {
      Questions.push_back(Listing(Command));
      Asked.push_back(&Other);
    }
  if (Asked.empty())
    return;
  const std::vector<TestRun> Runs = B.observe(Questions);
  for (auto [Other, Run] : zip(Asked, drop_begin(Runs)))
    if (countIgnored(Run.Seen.Log) > countIgnored(Runs.front().Seen.Log)) {
      Other->Result = Probe::CannotTell;
      Other->Detail = "ignores an attribute, a pragma, a built-in or a flag";
    }
}

/// Whether the symptom is a check that a release may have been built without.
static bool needsChecks(const Bug &B) {
  static const Regex OfCheck("^Assertion `|^UNREACHABLE|, at |verif| check: ");
  return B.Symptom.Wants == Expect::Crashes && B.Compiler.HasChecks &&
         any_of(B.Symptom.Texts,
                [](StringRef Piece) { return OfCheck.match(Piece); });
}

/// Gives a version to the opinions of the failing compiler's own family and
/// processor, since only they bear on whether the bug is a regression.
static void addVersions(Bug &B, ArrayRef<CompileCommand> Commands) {
  auto Processor = [](StringRef Target) { return Target.split('-').first; };
  const bool IsSanitized = StringRef(B.Output).contains("Sanitizer: ");
  std::vector<CompileCommand> Relatives;
  std::vector<Opinion *> Opinions;
  for (auto [Command, Other] : zip(Commands, B.Others))
    if (!B.Compiler.Number.empty() && !Other.IsOfOtherFamily && Other.tells()) {
      Relatives.push_back(Command);
      Opinions.push_back(&Other);
    }
  for (auto [Other, Answer] : zip(Opinions, identify(B, Relatives))) {
    if (Other->isAbsent() &&
        (IsSanitized || (needsChecks(B) && !Answer.HasChecks))) {
      Other->Result = Probe::CannotTell;
      Other->Detail = "accepts, but was built without the check that fails";
    }
    if (B.Command.isTool() ||
        Processor(Answer.Target) == Processor(B.Compiler.Target))
      Other->Number = Answer.Number;
  }
}

Error pma::survey(Bug &B) {
  if (!B.Is->expectation(B))
    return Error::success();
  if (needsPlugin(B.Command)) {
    B.Unchecked.emplace_back("other compilers: they cannot load the plugin");
    return Error::success();
  }
  std::vector<CompileCommand> Commands, Answered;
  std::vector<Check> Checks;
  for (const std::string &Compiler : peersOf(B.Command)) {
    if (isSameProgram(Compiler, B.Command.program()) ||
        (B.Command.isCC1() && !isClang(Compiler)))
      continue;
    Commands.push_back(commandOf(B, Compiler));
    Check &Check = Checks.emplace_back(B.Is->probeOf(B, Commands.back()));
    if (Check.What.Seconds == 0 && Check.What.MostSeconds == 0)
      Check.What.Seconds = B.patience();
  }
  std::vector<TestRun> Runs;
  {
    const auto Share = B.takeShareOfRun();
    Runs = B.Box.evaluateAll(Checks, B.Files);
  }
  for (auto [Command, Run] : zip(Commands, Runs)) {
    Opinion Other{B.Is->read(B, Run)};
    if (Other.Detail == RefusesFlags ||
        (Run.How != TestRun::Exited && B.Box.HasStoppedRun))
      continue;
    Other.Subject = nameOfProgram(Command);
    Other.IsOfOtherFamily = !Command.isTool() &&
                            B.Compiler.Is != Identity::Unknown &&
                            isClang(Command.program()) != B.Compiler.isClang();
    Other.RejectsCode = !Run.Seen.Run && !Run.Seen.Compile.succeeded() &&
                        signatureOf(Run.Seen.Log).empty() &&
                        !errorsIn(Run.Seen.Log).empty();
    B.Others.push_back(Other);
    Answered.push_back(Command);
  }
  doubtThoseThatIgnore(B, Answered);
  addVersions(B, Answered);
  return Error::success();
}
