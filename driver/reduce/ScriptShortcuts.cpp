#include "driver/reduce/ScriptShortcuts.h"
#include "driver/input/Compilers.h"
#include "runtime/support/Clock.h"
#include "runtime/support/Errors.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace pma;

/// There is one at a time, and no test of the search has this number.
constexpr TestId Checkpoint = UINT64_MAX;
/// A compiler starts in 5 to 30 ms, which is little of a longer test.
constexpr double QuickSeconds = 0.3;
/// Between two checkpoints lies the time of many plain runs, and at least these
/// seconds.
constexpr double RunsBetween = 20, LeastSecondsBetween = 2;
/// Under --deterministic, these stand in for the clock.
constexpr size_t QuickBytes = 128 << 10, StepsBetween = 24;

bool ScriptShortcuts::suit(const Config &C, StringRef Script) {
  SmallVector<StringRef> Words;
  SplitString(Script, Words, " \t\n\"'`;|&<>(){}=:");
  // Whoever keeps the history, folders or candidates wants the plain script to
  // have judged each one.
  return C.HistoryFolder.empty() && !C.AlsoInteresting &&
         C.Search.Search == Algorithm::Auto &&
         C.Search.uses(Mechanism::Resident) && !C.Slurm && !C.SaveTemps &&
         C.Speaks != Dialect::Chisel && any_of(Words, [](StringRef Word) {
           return hasCompilersName(Word) || isGCCFrontEnd(Word);
         });
}

Workers &ScriptShortcuts::over(Workers &Plain) {
  Pool = &Plain;
  return *this;
}

void ScriptShortcuts::launch(TestId Id, Started Test) {
  if (Error Err = Pool->start(Id, Test.Text, Test.Request))
    Failure = toString(std::move(Err));
  Running[Id] = std::move(Test);
}

Error ScriptShortcuts::start(TestId Id,
                             std::shared_ptr<const Program> Candidate,
                             TestRequest Request) {
  Request.KeepsCompilers =
      !Request.WantsProfile &&
      (Keeping == Proven ||
       (Keeping == Unproven && std::exchange(IsTimeToTry, false)));
  Request.SkipsGuards &= Skipping != Dropped;
  Memory = Request.Memory;
  launch(Id, {std::move(Candidate), std::move(Request)});
  return takeError();
}

void ScriptShortcuts::count(const TestRun &Run) {
  ++Spent.Tests;
  Spent.TestCPUSeconds += Run.CPUSeconds;
}

/// A shortcut that refuses wrongly would never be noticed. So until one run has
/// passed with it, each other is repeated without it.
void ScriptShortcuts::learnFromCandidate(Started Test, TestRun Run) {
  auto StageOf = [&](const TestRun &Quick) -> Stage & {
    return Quick.SkippedGuard && Keeping == Proven ? Skipping : Keeping;
  };
  if (Test.Request.KeepsCompilers && Run.How != TestRun::Cancelled) {
    Stage &Used = StageOf(Run);
    if (Used == Unproven && Run.passed() && !Run.LacksResident)
      Used = Proven;
    if (Used != Proven) {
      count(Run);
      Test.Request.KeepsCompilers = false;
      Test.Doubted = Run;
      return launch(Run.Id, std::move(Test));
    }
  }
  if (Test.Doubted && Run.passed() && StageOf(*Test.Doubted) == Unproven) {
    StageOf(*Test.Doubted) = Dropped;
    if (Test.Doubted->SkippedGuard)
      Notice("the test needs each of its compiles, so none is left out now");
    else if (!Test.Doubted->passed())
      Notice("shortcuts change the verdict, so the test now runs without them");
  }
  IsTimeToTry = Run.passed() && (CountsSteps ? Test.Text->bytes() < QuickBytes
                                             : Run.Seconds < QuickSeconds);
  if (Run.passed() && !Test.Request.KeepsCompilers) {
    PlainSeconds = Run.Seconds;
    PlainEnd = now();
  }
  Untold.push_back(std::move(Run));
}

void ScriptShortcuts::learnFromCheckpoint(const Program &Text,
                                          const TestRun &Run) {
  count(Run);
  Steps = 0;
  if (Keeping != Proven)
    return;
  if (Run.How == TestRun::NotStarted) {
    Failure = Run.Output;
  } else if (Run.passed()) {
    Found.Sound = Text;
    PlainSeconds = Run.Seconds;
    PlainEnd = now();
  } else {
    Found.Broken = "The test passes without shortcuts.";
    // A guard that was left out is the likelier cause.
    if (std::exchange(Skipping, Dropped) != Proven)
      Keeping = Dropped;
  }
}

/// Waits for one run to end, whether it is a candidate's or a checkpoint.
void ScriptShortcuts::listen(double Seconds) {
  std::optional<TestRun> Run;
  if (Error Err = Pool->wait(Seconds).moveInto(Run))
    Failure = toString(std::move(Err));
  if (!Run)
    return;
  Started Test = std::move(Running.extract(Run->Id).mapped());
  if (Run->Id == Checkpoint)
    learnFromCheckpoint(*Test.Text, *Run);
  else
    learnFromCandidate(std::move(Test), std::move(*Run));
}

Expected<std::optional<TestRun>> ScriptShortcuts::wait(double Seconds) {
  if (Untold.empty())
    listen(Seconds);
  if (Error Err = takeError())
    return Err;
  if (Untold.empty())
    return std::nullopt;
  TestRun Run = std::move(Untold.front());
  Untold.pop_front();
  return Run;
}

void ScriptShortcuts::add(const Tokens &Provisional) {
  Waiting = std::make_shared<Program>(Provisional.program());
  ++Steps;
}

bool ScriptShortcuts::isDue() const {
  const bool IsLong =
      CountsSteps ? Steps >= StepsBetween
                  : now() - PlainEnd >= std::max(LeastSecondsBetween,
                                                 RunsBetween * PlainSeconds);
  return Found.Sound || !Found.Broken.empty() || (Waiting && IsLong);
}

Checkpoints::Outcome ScriptShortcuts::run(double Deadline, bool IsLast) {
  if (Keeping == Dropped) {
    Waiting.reset();
    return std::exchange(Found, {});
  }
  // The search has no use for these any more.
  for (TestId Id : make_first_range(Running))
    if (IsLast && Id != Checkpoint)
      Pool->cancel(Id);
  while (Found.Broken.empty() && Failure.empty() && now() < Deadline) {
    if (Waiting && !Running.contains(Checkpoint) && (IsLast || !Found.Sound))
      launch(Checkpoint, {std::exchange(Waiting, nullptr),
                          {.Seconds = Timeout, .Memory = Memory}});
    if (!IsLast || !Running.contains(Checkpoint))
      break;
    listen(Deadline - now());
  }
  // After a refusal the search goes on, and has another last checkpoint.
  if (IsLast && Found.Broken.empty())
    Keeping = Dropped;
  if (IsLast || !Found.Broken.empty())
    Waiting.reset();
  return std::exchange(Found, {});
}

Error ScriptShortcuts::takeError() {
  return Failure.empty() ? Error::success() : failure(Failure);
}
