//===- CompareBuilds.cpp - How the bad build differs from the good --------===//

#include "driver/bug/Bug.h"
#include "runtime/check/Evaluator.h"
#include "runtime/support/Errors.h"

using namespace llvm;
using namespace pma;
using builtin::Ending, builtin::Expect;

static bool cannotStart(const TestRun &Run) {
  return Run.Seen.Run == Ending{Ending::NotStarted};
}

static Error explainStart(const Bug &B, StringRef Which, const TestRun &Run) {
  return failure("the " + Which +
                 " build cannot be started: " + StringRef(Run.Seen.Log).trim() +
                 (B.C.Emulator ? "\nnote: check the command of --run"
                               : "\nnote: if it is for another machine, name "
                                 "an emulator with --run"));
}

static builtin::Build emulated(const Bug &B, builtin::Build Native) {
  Native.Launcher = splitWords(B.C.Emulator.value_or(""));
  Native.ReservesMemory |= B.C.Emulator.has_value();
  return Native;
}

/// For a message about a program that may have been refused something.
static StringRef noteOnConfinement(const Bug &B) {
  return B.C.May.IsUnconfined
             ? ""
             : "\nnote: programs can write only in their own folder, and have "
               "neither a network nor your environment; see --writable and "
               "--unconfined";
}

/// An emulator that cannot work, as when it needs the network, would make any
/// program look miscompiled.
static Error checkEmulator(Bug &B, const builtin::Build &Bad) {
  Program Idle("int main(void) { return 0; }\n");
  while (Idle.files().size() < B.Names.size())
    Idle.addFile("");
  const builtin::Observation Seen = B.Box.evaluate({.What = Bad}, Idle).Seen;
  if (!Seen.Run || Seen.Run->succeeded())
    return Error::success();
  return failure("under --run, even an empty program fails: " +
                 describe(*Seen.Run, Seen.Log) + noteOnConfinement(B));
}

Error pma::compareBuilds(Bug &B) {
  // A candidate may run for a multiple of the time that the original takes.
  constexpr double FirstSeconds = 30, LeastSeconds = 0.5, Slack = 10;
  builtin::Build Good = B.runOf(*B.Good, "good", FirstSeconds);
  std::vector<TestRun> Runs = B.observe({Good, Good});
  if (cannotStart(Runs[0]) && B.C.Emulator) {
    Good = emulated(B, Good);
    Runs = B.observe({Good, Good});
  }
  if (cannotStart(Runs[0]))
    return explainStart(B, "good", Runs[0]);
  const builtin::Observation &Right = B.Right.emplace(Runs[0].Seen),
                             &Again = Runs[1].Seen;
  if (!Right.hasExited())
    return failure("the good build fails: " + describeProgram(Right) + "\n" +
                   StringRef(Right.Log).take_front(4000).rtrim() +
                   (Right.Run ? noteOnConfinement(B) : ""));
  if (!Again.behavesLike(Right))
    return failure("the good build does not repeat itself. At first " +
                   describeProgram(Right) + "\nand then " +
                   describeProgram(Again));

  B.RunSeconds = std::max(LeastSeconds, Slack * Right.RunSeconds);
  Good.RunSeconds *= B.RunSeconds / FirstSeconds;
  // The good build's time says nothing of an emulator that it does not use.
  bool IsUntimed = B.C.Emulator && Good.Launcher.empty();
  builtin::Build Bad = emulated(
      B, B.runOf(B.Command, "bad", IsUntimed ? FirstSeconds : B.RunSeconds));
  double GoodSeconds = Runs[0].Seconds;
  Runs = B.observe({Bad, Bad});
  const TestRun &Run = Runs[0];
  if (cannotStart(Run))
    return explainStart(B, "bad", Run);
  const builtin::Observation &Actual = B.Wrong.emplace(Run.Seen);
  if (!Actual.Run)
    return failure("the bad command does not compile the program; use --crash "
                   "if it crashes:\n" +
                   StringRef(Actual.Log).take_front(4000).rtrim());
  if (Actual.behavesLike(Right))
    return failure("the two builds agree: in both, " + describeProgram(Right) +
                   (Right.Run->succeeded() ? "" : noteOnConfinement(B)));
  if (B.C.Emulator && Actual.Run != Right.Run)
    if (Error Err = checkEmulator(B, Bad))
      return Err;
  if (IsUntimed && Actual.Run->How != Ending::TimedOut)
    Bad.RunSeconds = std::max(B.RunSeconds, Slack * Actual.RunSeconds);
  B.Symptom = builtin::Check::that(Actual.Run == Right.Run ? Expect::OtherOutput
                                   : Actual.Run->How == Ending::Exited
                                       ? Expect::OtherStatus
                                       : Expect::AbnormalEnd,
                                   Bad);
  B.Symptom.Reference = Good;
  B.Symptom.Abnormal = *Actual.Run;
  B.Seconds = B.Symptom.Cost = GoodSeconds + Run.Seconds;
  if (!holds(B.Symptom, Runs[1].Seen, Right))
    return failure("the bug is flaky. In the bad build, first " +
                   describeProgram(Actual) + "\nThen " +
                   describeProgram(Runs[1].Seen));
  return Error::success();
}
