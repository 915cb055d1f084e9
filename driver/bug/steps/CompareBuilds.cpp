//===- CompareBuilds.cpp - How the bad build differs from the good --------===//

#include "driver/bug/Steps.h"
#include "runtime/check/Evaluator.h"
#include "runtime/support/Errors.h"

using namespace llvm;
using namespace pma;

/// How long a program may run the first time, and how many times as long as it
/// took then a candidate may.
constexpr double FirstSeconds = 30, Slack = 10;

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

static Build emulated(const Bug &B, Build Native) {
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

/// What \p What does with a program that does nothing.
static Observation observeIdle(Bug &B, const Build &What) {
  return B.Box.evaluate({.What = What}, idleProgram(B)).Seen;
}

/// An emulator that cannot work, as when it needs the network, would make any
/// program look miscompiled.
static Error checkEmulator(Bug &B, const Build &Bad) {
  const Observation Seen = observeIdle(B, Bad);
  if (!Seen.Run || Seen.Run->succeeded())
    return Error::success();
  return failure("under --run, even an empty program fails: " +
                 describe(*Seen.Run, Seen.Log) + noteOnConfinement(B));
}

/// Lets --run start the good build too, if it can: whatever it does to a
/// program must not pass for the compiler's doing. \p Native is how that build
/// has fared by itself.
static Build launchedAlike(Bug &B, const Build &Good, const TestRun &Native) {
  Build Launched = emulated(B, Good);
  if (cannotStart(Native))
    return Launched;
  if (observeIdle(B, Launched).Run != Ending())
    return Good;
  // The guards' builds do without it if they can, as sanitizers mostly must.
  if (!B.observe(Launched).front().Seen.behavesLike(Native.Seen))
    B.Wrapper = Launched.Launcher;
  return Launched;
}

Error pma::observeGoodBuild(Bug &B) {
  constexpr double LeastSeconds = 0.5;
  Build Good = B.runOf(*B.Good, "good", FirstSeconds);
  if (B.C.Emulator)
    Good = launchedAlike(B, Good, B.observe(Good).front());
  const std::vector<TestRun> Runs = B.observe({Good, Good});
  if (cannotStart(Runs[0]))
    return explainStart(B, "good", Runs[0]);
  const Observation &Right = B.Right.emplace(Runs[0].Seen),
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
  B.Symptom.Reference = Good;
  B.Seconds = Runs[0].Seconds;
  return Error::success();
}

Error pma::compareBuilds(Bug &B) {
  if (Error Err = observeGoodBuild(B))
    return Err;
  const Build Good = B.Symptom.Reference;
  const Observation &Right = *B.Right;
  // The good build's time says nothing of an emulator that it does not use.
  bool IsUntimed = B.C.Emulator && Good.Launcher.empty();
  Build Bad = emulated(
      B, B.runOf(B.Command, "bad", IsUntimed ? FirstSeconds : B.RunSeconds));
  const std::vector<TestRun> Runs = B.observe({Bad, Bad});
  const TestRun &Run = Runs[0];
  if (cannotStart(Run))
    return explainStart(B, "bad", Run);
  const Observation &Actual = B.Wrong.emplace(Run.Seen);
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
  B.Symptom =
      Check::that(Actual.Run == Right.Run             ? Expect::OtherOutput
                  : Actual.Run->How == Ending::Exited ? Expect::OtherStatus
                                                      : Expect::AbnormalEnd,
                  Bad);
  B.Symptom.Reference = Good;
  B.Symptom.Abnormal = *Actual.Run;
  B.Seconds = B.Symptom.Cost = B.Seconds + Run.Seconds;
  if (!holds(B.Symptom, Runs[1].Seen, Right))
    return failure("the bug is flaky. In the bad build, first " +
                   describeProgram(Actual) + "\nThen " +
                   describeProgram(Runs[1].Seen));
  return Error::success();
}
