//===- FindValidator.cpp - A compiler that keeps the code valid -----------===//

#include "driver/bug/Bug.h"

using namespace llvm;
using namespace pma;

/// Commands that may accept the case's files, likeliest and quickest first.
static std::vector<CompileCommand> validatorsFor(const CompileCommand &Bad) {
  CompileCommand Plain{{}, {}, {"-fsyntax-only"}, Bad.Sources};
  copy_if(Bad.Flags, std::back_inserter(Plain.Flags), [](const Words &Flag) {
    StringRef Name = Flag.front();
    return isDialectFlag(Name) || Name.starts_with("-std=") ||
           Name.starts_with("-x") || Name.starts_with("-I") ||
           Name.starts_with("-D");
  });
  // Old C is accepted by default, but makes a poor report.
  CompileCommand Strict = Plain;
  Strict.Flags.push_back({"-Werror=return-type"});
  if (!Bad.isCXX())
    Strict.Flags.push_back({"-Werror=implicit", "-Werror=int-conversion"});
  Words Compilers = installedCompilers(Bad.isCXX());
  // Preprocessed C++ suits the family that preprocessed it. For C, GCC starts
  // sooner.
  if (Bad.isCXX())
    std::stable_partition(Compilers.begin(), Compilers.end(),
                          [&](StringRef Name) {
                            return isClang(Name) == isClang(Bad.program());
                          });
  std::vector<CompileCommand> Commands;
  for (const std::string &Compiler : Compilers) {
    if (isSameProgram(Compiler, Bad.program()) && Bad.Action == Plain.Action)
      continue;
    for (CompileCommand Command : {Strict, Plain}) {
      Command.Compiler = {Compiler};
      Commands.push_back(Command);
    }
  }
  return Commands;
}

Error pma::findValidator(Bug &B) {
  // Most compilers reject invalid code alike, so a few opinions are enough.
  constexpr size_t MaxTries = 6;
  std::vector<CompileCommand> Commands = validatorsFor(B.Command);
  for (const CompileCommand &Command : ArrayRef(Commands).take_front(
           B.Good || B.C.AllowInvalid ? 0 : MaxTries)) {
    auto Accepts =
        builtin::Check::that(builtin::Expect::Compiles, compileOf(Command));
    if (TestRun Run = B.Box.evaluate(Accepts, B.Files); Run.passed()) {
      Accepts.Cost = Run.Seconds;
      B.Guards = {Accepts};
      B.Seconds += Run.Seconds;
      break;
    }
  }
  B.notice(B.Guards.empty()
               ? "no compiler vouches for the code, so it need not stay valid"
               : "keeping the code valid for " +
                     B.Guards.front().What.Command.front());
  if (!B.Box.HasStoppedRun) {
    B.quickenSymptom();
    B.Box.HasStoppedRun = false;
  }
  return Error::success();
}
