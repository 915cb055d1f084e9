//===- MinimizeFlags.cpp - Drops the flags that a crash can spare ---------===//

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

/// Adopts \p Variant, whose standard may be another, if the bug shows and the
/// code is as valid by that standard.
static bool adoptIfAsValid(Bug &B, const CompileCommand &Variant) {
  const std::string Old = standardOf(B.Command), New = standardOf(Variant);
  if (Old == New || (!B.Validator && !B.IsPossiblyValid))
    return B.adoptIfItShows(Variant);
  if (!B.Validator || New.empty())
    return false;
  CompileCommand Validator = *B.Validator;
  erase_if(Validator.Flags,
           [](const Words &Flag) { return isStandardFlag(Flag.front()); });
  Validator.Flags.push_back({New});
  std::vector<builtin::Check> Guards = B.Guards;
  for (builtin::Check &Guard : make_filter_range(Guards, judgesValidity)) {
    erase_if(Guard.What.Command, isStandardFlag);
    Guard.What.Command.push_back(New);
    if (!B.Box.evaluate(Guard, B.Files).passed())
      return false;
  }
  if (!B.adoptIfItShows(Variant))
    return false;
  B.Validator = Validator;
  B.Guards = Guards;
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
  B.quickenSymptom();
  return Error::success();
}
