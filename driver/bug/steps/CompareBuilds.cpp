//===- CompareBuilds.cpp - How the bad build differs from the good --------===//

#include "driver/bug/Bug.h"
#include "runtime/support/Errors.h"

using namespace llvm;
using namespace pma;
using builtin::Ending, builtin::Expect;

Error pma::compareBuilds(Bug &B) {
  // A candidate may run for a multiple of the time that the original takes.
  constexpr double FirstSeconds = 30, LeastSeconds = 0.5, Slack = 10;
  std::vector<TestRun> Runs =
      B.observe(std::vector(2, runOf(*B.Good, "good", FirstSeconds)));
  const builtin::Observation &Right = B.Right.emplace(Runs[0].Seen),
                             &Again = Runs[1].Seen;
  if (!Right.Run || Right.Run->How != Ending::Exited)
    return failure("the good build fails: " + describeProgram(Right) + "\n" +
                   StringRef(Right.Log).take_front(4000).rtrim());
  if (!Again.behavesLike(Right))
    return failure("the good build does not repeat itself. At first " +
                   describeProgram(Right) + "\nand then " +
                   describeProgram(Again));

  B.RunSeconds = std::max(LeastSeconds, Slack * Right.RunSeconds);
  builtin::Build Bad = runOf(B.Command, "bad", B.RunSeconds);
  TestRun Run = B.observe(Bad).front();
  const builtin::Observation &Actual = Run.Seen;
  if (!Actual.Run)
    return failure("the bad command does not compile the program; use --crash "
                   "if it crashes:\n" +
                   StringRef(Actual.Log).take_front(4000).rtrim());
  if (Actual.behavesLike(Right))
    return failure("the two builds agree: in both, " + describeProgram(Right));
  B.Symptom = builtin::Check::that(Actual.Run == Right.Run ? Expect::OtherOutput
                                   : Actual.Run->How == Ending::Exited
                                       ? Expect::OtherStatus
                                       : Expect::AbnormalEnd,
                                   Bad);
  B.Symptom.Reference = runOf(*B.Good, "good", B.RunSeconds);
  B.Symptom.Abnormal = *Actual.Run;
  B.Symptom.Cost = Run.Seconds;
  return Error::success();
}
