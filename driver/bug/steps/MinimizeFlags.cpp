//===- MinimizeFlags.cpp - Drops the flags that a bug can spare -----------===//

#include "driver/bug/Steps.h"
#include "driver/bug/guards/Guards.h"
#include "driver/bug/steps/Narrow.h"
#include "driver/input/CompilerDefaults.h"

using namespace llvm;
using namespace pma;

Error pma::dropLaunchers(Bug &B) {
  CompileCommand Plain = B.Command;
  Plain.Compiler = ArrayRef(Plain.Compiler).take_back(1 + Plain.isCC1());
  if (Plain.Compiler != B.Command.Compiler)
    B.adoptIfItShows(Plain);
  return Error::success();
}

/// The flag that names the standard in force, if that is known.
static std::string standardOf(const CompileCommand &Command) {
  const Words Flags = withStandard(Command).flagWords();
  auto Last = find_if(reverse(Flags), isStandardFlag);
  return Last == Flags.rend() ? "" : *Last;
}

/// Whether \p Flag cannot be what makes code valid.
static bool onlyOptimizesOrWarns(StringRef Flag) {
  return Flag.starts_with("-O") ||
         (Flag.starts_with("-W") && !Flag.starts_with("-Wno-") &&
          !Flag.starts_with("-Wl,"));
}

/// Makes the validator and the guards of \p F do without \p Flag.
static void withdraw(Finding &F, const Words &Flag) {
  erase(F.Validator->Flags, Flag);
  for (Check &Guard : F.Guards) {
    Words &Command = Guard.What.Command;
    if (auto Found = std::search(Command.begin(), Command.end(), Flag.begin(),
                                 Flag.end());
        Found != Command.end())
      Command.erase(Found, Found + ssize(Flag));
  }
}

static void changeStandard(Finding &F, const std::string &Standard) {
  erase_if(F.Validator->Flags,
           [](const Words &Flag) { return isStandardFlag(Flag.front()); });
  F.Validator->Flags.push_back({Standard});
  for (Check &Guard : F.Guards)
    std::replace_if(Guard.What.Command.begin(), Guard.What.Command.end(),
                    isStandardFlag, Standard);
}

/// Adopts \p Variant if the bug shows, and the code is as valid without the
/// flags that have gone. Without -fcoroutines, say, an error may be right.
static bool adoptIfAsValid(Bug &B, const CompileCommand &Variant) {
  const std::string Old = standardOf(B.Command), New = standardOf(Variant);
  if (!B.Validator)
    return (Old == New || !B.IsPossiblyValid) && B.adoptIfItShows(Variant);
  if (Old != New && New.empty())
    return false;
  const TestRun Run = B.Box.evaluate(B.trialOf(Variant), B.Files);
  if (!Run.passed())
    return false;
  Finding Next = B;
  for (const Words &Flag : B.Command.Flags)
    if (!is_contained(Variant.Flags, Flag) &&
        is_contained(B.Validator->Flags, Flag) && !isStandardFlag(Flag[0]) &&
        !onlyOptimizesOrWarns(Flag[0]))
      withdraw(Next, Flag);
  if (Old != New)
    changeStandard(Next, New);
  for (auto [Before, After] : zip(B.Guards, Next.Guards))
    if (After.What.Command != Before.What.Command &&
        !B.Box.evaluate(After, B.Files).passed())
      return false;
  static_cast<Finding &>(B) = std::move(Next);
  B.adopt(Variant, Run);
  return true;
}

Error pma::minimizeFlags(Bug &B) {
  B.Box.Deadline -= TestsForReport * B.Seconds;
  B.StopsEarly = true;
  std::vector<Words> Flags = B.Command.Flags;
  dropRuns(Flags, [&](const std::vector<Words> &Fewer) {
    CompileCommand Variant = B.Command;
    Variant.Flags = Fewer;
    placeOutput(Variant);
    return adoptIfAsValid(B, Variant);
  });
  if (std::optional<std::vector<Words>> Options = B.Command.ToolOptions)
    dropRuns(*Options, [&](const std::vector<Words> &Fewer) {
      CompileCommand Variant = B.Command;
      Variant.ToolOptions = Fewer;
      return B.adoptIfItShows(Variant);
    });
  B.quickenSymptom();
  return Error::success();
}
