#include "driver/reduce/ScriptShortcuts.h"
#include "driver/input/Compilers.h"
#include "runtime/support/Clock.h"
#include "runtime/support/Errors.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace pma;

/// The one run that the search has not asked for, while there is one.
constexpr TestId OwnRun = UINT64_MAX;
/// A compiler starts in 5 to 30 ms, which is little of a longer test.
constexpr double QuickSeconds = 0.25;
/// Between two checkpoints lies the time of many plain runs, and at least a
/// second.
constexpr double RunsBetween = 20, LeastSecondsBetween = 1;

bool ScriptShortcuts::suits(const Config &C, StringRef Script) {
  SmallVector<StringRef> Words;
  SplitString(Script, Words, " \t\n\"'`;|&<>(){}=:");
  return C.Search.Search == Algorithm::Auto && !C.Search.Deterministic &&
         C.Search.uses(Mechanism::Resident) && !C.Slurm && !C.SaveTemps &&
         C.Speaks != Dialect::Chisel && any_of(Words, [](StringRef Word) {
           return hasCompilersName(Word) || isGCCFrontEnd(Word);
         });
}

Workers &ScriptShortcuts::over(Workers &Plain) {
  Pool = &Plain;
  return *this;
}

Error ScriptShortcuts::start(TestId Id, std::shared_ptr<const Program> Candidate,
                            TestRequest Request) {
  Request.KeepsCompilers = Now == Resident && !Request.WantsProfile;
  Request.SkipsGuards &= SkipsGuards;
  Running[Id] = {Candidate, Request};
  return Pool->start(Id, std::move(Candidate), std::move(Request));
}

void ScriptShortcuts::startOwn(std::shared_ptr<const Program> Text) {
  // A trial may fail for any reason, so it need not be waited for long.
  constexpr double TrialSeconds = 10 * QuickSeconds;
  Running[OwnRun] = {Text};
  ++Spent.Tests;
  if (Error Err = Pool->start(OwnRun, std::move(Text),
                              {.Seconds = Now == OnTrial ? TrialSeconds : Timeout,
                               .Memory = Memory,
                               .KeepsCompilers = Now == OnTrial}))
    Failure = toString(std::move(Err));
}

void ScriptShortcuts::learnFromOwn(const TestRun &Run, const Program &Text) {
  Spent.TestCPUSeconds += Run.CPUSeconds;
  LastEnd = now();
  if (Run.How == TestRun::NotStarted) {
    Failure = Run.Output;
  } else if (Now == OnTrial) {
    if (!Run.passed())
      Notice("the test refuses with resident compilers what it has accepted "
             "without, so it starts its own from now on");
    Now = Run.passed() && !Run.LacksResident ? Resident : Ended;
  } else if (Now == Resident && Run.passed()) {
    PlainSeconds = Run.Seconds;
    Found.Sound = Text;
  } else if (Now == Resident && std::exchange(SkipsGuards, false)) {
    Found.Broken = "The test passes when none of its compiles is left out.";
  } else if (Now == Resident) {
    Found.Broken = "The test passes without resident compilers.";
    Now = Ended;
  }
}

/// Waits for one run to end, whether it is the search's or ours.
void ScriptShortcuts::listen(double Seconds) {
  std::optional<TestRun> Run;
  if (Error Err = Pool->wait(Seconds).moveInto(Run))
    Failure = toString(std::move(Err));
  if (!Run)
    return;
  const Started Test = std::move(Running.extract(Run->Id).mapped());
  if (Run->Id == OwnRun)
    return learnFromOwn(*Run, *Test.Text);
  if (Run->passed())
    Memory = Test.Request.Memory;
  if (Now == TooSlow && Run->passed() && Run->Seconds < QuickSeconds &&
      !Test.Request.WantsProfile) {
    Now = OnTrial;
    PlainSeconds = Run->Seconds;
    startOwn(Test.Text);
  }
  Untold.push_back(std::move(*Run));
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
}

bool ScriptShortcuts::isDue() const {
  return Found.Sound || !Found.Broken.empty() ||
         (Waiting && now() - LastEnd >= std::max(LeastSecondsBetween, RunsBetween * PlainSeconds));
}

Checkpoints::Outcome ScriptShortcuts::run(double Deadline, bool IsLast) {
  // The search has no use for these any more.
  for (TestId Id : make_first_range(Running))
    if (IsLast && Id != OwnRun)
      Pool->cancel(Id);
  while (Now == Resident && Failure.empty() && now() < Deadline) {
    if (Waiting && !Running.contains(OwnRun) && Found.Broken.empty() && (IsLast || !Found.Sound))
      startOwn(std::exchange(Waiting, nullptr));
    if (!IsLast || !Running.contains(OwnRun))
      break;
    listen(Deadline - now());
  }
  // After a refusal the search goes on, and has another last checkpoint.
  if (IsLast && Found.Broken.empty())
    Now = Ended;
  if (Now == Ended || !Found.Broken.empty())
    Waiting.reset();
  return std::exchange(Found, {});
}

Error ScriptShortcuts::takeError() {
  return Failure.empty() ? Error::success() : failure(Failure);
}
