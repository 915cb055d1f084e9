//===- FindValidator.cpp - A compiler that keeps the code valid -----------===//

#include "driver/bug/guards/Guards.h"

using namespace llvm;
using namespace pma;

/// Commands that may accept the case's files, the likeliest first.
static std::vector<CompileCommand> validatorsFor(const CompileCommand &Bad) {
  // Most compilers reject invalid code alike, so a few opinions are enough.
  constexpr size_t MostTries = 3;
  CompileCommand Plain{{}, {}, {"-fsyntax-only"}, Bad.Sources};
  copy_if(Bad.Flags, std::back_inserter(Plain.Flags), [](const Words &Flag) {
    StringRef Name = Flag.front();
    return isDialectFlag(Name) || Name.starts_with("-std=") ||
           Name.starts_with("-x") || Name.starts_with("-I") ||
           Name.starts_with("-D");
  });
  Words Compilers = installedCompilers(Bad.isCXX());
  erase_if(Compilers, [&](StringRef Name) {
    return isSameProgram(Name, Bad.program()) && Bad.Action == Plain.Action;
  });
  // Preprocessed C++ suits the family that preprocessed it. For C, the newest
  // Clang goes before the GCCs: it warns of more without generating code.
  if (Bad.isCXX())
    std::stable_partition(Compilers.begin(), Compilers.end(),
                          [&](StringRef Name) {
                            return isClang(Name) == isClang(Bad.program());
                          });
  else if (auto Clang = find_if(Compilers, isClang); Clang != Compilers.end())
    std::rotate(Compilers.begin(), Clang, Clang + 1);
  std::vector<CompileCommand> Commands;
  for (const std::string &Compiler : ArrayRef(Compilers).take_front(MostTries))
    Commands.emplace_back(Plain).Compiler = {Compiler};
  return Commands;
}

Error pma::findValidator(Bug &B) {
  B.Validator = B.Good;
  if (!B.Good && !B.C.AllowInvalid)
    for (const CompileCommand &Command : validatorsFor(B.Command))
      if (TestRun Run = B.Box.evaluate(listingWarnings(B, Command), B.Files);
          Run.passed()) {
        B.Validator = Command;
        B.ValidatorRun = Run;
        B.Seconds += Run.Seconds;
        break;
      }
  if (B.Validator)
    B.Guards = {refusingNewWarnings(B, *B.Validator, B.ValidatorRun)};
  B.notice(B.Validator
               ? "keeping the code valid for " + B.Validator->program()
               : Twine("no compiler vouches for the code, so it need not stay "
                       "valid"));
  if (!B.Box.HasStoppedRun) {
    B.quickenSymptom();
    B.Box.HasStoppedRun = false;
  }
  return Error::success();
}
