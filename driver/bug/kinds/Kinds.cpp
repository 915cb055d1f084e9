//===- Kinds.cpp - The choice of a kind, and what most kinds do -----------===//

#include "driver/bug/Kind.h"
#include "driver/bug/guards/Guards.h"

using namespace llvm;
using namespace pma;

const Kind &pma::kindFor(const Config &C) {
  const std::pair<bool, const Kind &> Choices[] = {
      {C.What == Config::Miscompile, wrongCodeKind()},
      {C.AcceptsInvalid, acceptsInvalidKind()},
      {C.Instruction.has_value(), missedOptimizationKind()},
      {C.HangSeconds > 0 || C.HungryBytes, costlyCompileKind()},
      {C.Match.has_value(), messageKind()}};
  for (auto [IsAskedFor, Choice] : Choices)
    if (IsAskedFor)
      return Choice;
  return crashKind();
}

std::vector<Step> Kind::isolation(std::vector<Step> First,
                                  ArrayRef<Step> Then) {
  using namespace step;
  First.insert(First.end(), {DropLaunchers, NameFiles, AskVersion, LimitMemory,
                             ReplaceImportOfStd, NameToolSettings,
                             IsolateCompile, NarrowToolChecks});
  append_range(First, Then);
  return First;
}

std::vector<Step> Kind::preparation() const {
  return isolation({step::DropSpareSources},
                   {step::FindValidator, step::GuardCleanCode});
}

std::vector<Step> Kind::examination() const {
  using namespace step;
  return {JudgeValidity, HearGuards,  DropPrivateParts,
          MinimizeFlags, QuoteOutput, FindGuiltyPass,
          Survey};
}

Check Kind::checkOfGood(const Bug &B) const {
  return listingWarnings(B, *B.Good);
}

Check Kind::probeOf(const Bug &B, const CompileCommand &Variant) const {
  return B.symptomOf(Variant);
}

Probe Kind::read(const Bug &, const TestRun &Run) const {
  if (Run.passed())
    return {Probe::Shows, "", "shows the bug"};
  if (Run.How == TestRun::Exited && Run.Seen.Compile.succeeded())
    return {Probe::Absent, "", "accepts"};
  return cannotTell(Run);
}

double Kind::patience(const Bug &B) const { return patienceFor(B.Seconds); }

Probe pma::cannotTell(const TestRun &Run) {
  const Observation &Seen = Run.Seen;
  const char *Why =
      Run.How == TestRun::OutOfMemory || Seen.Compile.How == Ending::OutOfMemory
          ? "runs out of memory"
      : Run.How != TestRun::Exited || Seen.Compile.How == Ending::TimedOut
          ? "times out"
      : Seen.Compile.How == Ending::Signalled || !signatureOf(Seen.Log).empty()
          ? "crashes in another way"
      : !errorsIn(Seen.Log).empty() ? "rejects the code"
      : showsLinkError(Seen.Log)    ? "cannot link the code"
                                    : RefusesFlags;
  return {Probe::CannotTell, "", Why};
}

std::vector<TestRun> pma::repeatBadAndGood(Bug &B) {
  std::vector<TestRun> Runs =
      B.Box.evaluateAll({B.Symptom, B.Guards.front()}, B.Files);
  if (!all_of(Runs, std::mem_fn(&TestRun::passed)))
    B.Reproduction.Result = Probe::Absent;
  return Runs;
}

std::string pma::codeOf(const Finding &F, bool MayCallValid) {
  return std::string(MayCallValid && F.isValid() ? "valid " : "") +
         (F.Command.isCXX() ? "C++" : "C");
}

std::string pma::inTracker(const Finding &F, StringRef OfLLVM,
                           StringRef OfGCC) {
  return (F.Compiler.Is == Identity::GCC ? OfGCC : OfLLVM).str();
}
