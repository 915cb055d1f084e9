//===- Survey.cpp - What other compilers do with the same flags -----------===//

#include "driver/bug/Bug.h"

using namespace llvm;
using namespace pma;
using builtin::Ending;

static std::string outcomeOf(const Bug &B, const TestRun &Run) {
  const builtin::Observation &Seen = Run.Seen;
  if (B.isWrongCode() ? Seen.Run && !Seen.behavesLike(*B.Right) : Run.passed())
    return "**shows the bug**";
  if (Seen.Compile.How == Ending::TimedOut)
    return "times out";
  if (Seen.Compile.succeeded())
    return B.isWrongCode() ? "correct" : "accepts";
  return Seen.Compile.How == Ending::Signalled || !signatureOf(Seen.Log).empty()
             ? "**crashes**, with another signature"
             : "rejects the code or the flags";
}

/// Whether all that could build the program agree with the bad build.
static bool areAllAsBad(const Bug &B, ArrayRef<TestRun> Runs) {
  auto HasRun = [](const TestRun &Run) { return Run.Seen.Run.has_value(); };
  return !B.Box.HasStoppedRun && any_of(Runs, HasRun) &&
         all_of(Runs, [&](const TestRun &Run) {
           return !HasRun(Run) || Run.Seen.behavesLike(*B.Wrong);
         });
}

Error pma::survey(Bug &B) {
  // Another compiler may hang, so it gets a multiple of the time of a test.
  constexpr double LeastSeconds = 10, Slack = 10;
  if (!B.knowsRightResult())
    return Error::success();
  Words Compilers = installedCompilers(B.Command.isCXX());
  erase_if(Compilers, [&](StringRef Name) {
    return isSameProgram(Name, B.Command.program()) ||
           (B.Command.isCC1() && !isClang(Name));
  });
  std::vector<builtin::Check> Checks;
  for (const std::string &Compiler : Compilers) {
    CompileCommand Other = B.Command;
    Other.Compiler[Other.Compiler.size() - 1 - Other.isCC1()] = Compiler;
    Checks.push_back(
        B.isWrongCode()
            ? builtin::Check{.What = runOf(Other, "it", B.RunSeconds)}
            : B.symptomOf(Other));
    if (double &Limit = Checks.back().What.Seconds; Limit == 0)
      Limit = std::max(LeastSeconds, Slack * B.Seconds);
  }
  std::vector<TestRun> Runs = B.Box.evaluateAll(Checks, B.Files);
  if (B.isWrongCode() && areAllAsBad(B, Runs)) {
    B.Evidence.emplace_back("Probably no compiler bug",
                            "Every other compiler that takes these flags does "
                            "the same as this one.");
    B.notice("every other compiler agrees with the bad one, so this is "
             "probably no compiler bug");
  }
  for (auto [Compiler, Run] : zip(Compilers, Runs))
    if (Run.How == TestRun::Exited ||
        (Run.How == TestRun::TimedOut && !B.Box.HasStoppedRun))
      B.Others.emplace_back(Compiler, outcomeOf(B, Run));
  return Error::success();
}
