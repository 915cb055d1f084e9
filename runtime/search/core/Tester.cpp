#include "runtime/search/core/Tester.h"
#include "runtime/search/core/Tuning.h"
#include "runtime/support/Clock.h"
#include "runtime/support/Errors.h"

using namespace llvm;
using namespace pma;

/// So much of the end of a test's output can be shown to the user.
constexpr uint32_t ShownOutputBytes = 4096;

void Tester::drain() {
  for (TestId Id : make_first_range(Running))
    Pool.cancel(Id);
  for (size_t Left = std::exchange(Running, {}).size(); Left; --Left)
    if (auto Run = expectedToOptional(Pool.wait(0.2)); Run && *Run)
      S.Stats.TestCPUSeconds += (*Run)->CPUSeconds;
}

std::optional<TestRun> Tester::await(double Deadline) {
  while (S.goesOn() && now() < Deadline) {
    S.Watcher.waiting(Running.size());
    S.checkpoint(/*IsLast=*/false);
    std::optional<TestRun> Run;
    S.fail(Pool.wait(std::min(0.1, Deadline - now())).moveInto(Run));
    if (Run) {
      S.Stats.TestCPUSeconds += Run->CPUSeconds;
      return Run;
    }
  }
  return std::nullopt;
}

/// Waits for a test that is no trial. If the search may not go on, the test is
/// cancelled, and whoever waits next drops its result.
std::optional<TestRun> Tester::runAside(const Program &P, TestRequest Request) {
  const TestId Id = ++LastId;
  ++S.Stats.Tests;
  S.fail(Pool.start(Id, std::make_shared<Program>(P), std::move(Request)));
  Running[Id] = {};
  // A trial that could not start ends the session, so trials are settled last.
  std::vector<TestRun> Others;
  std::optional<TestRun> Run;
  while ((Run = await()) && Run->Id != Id)
    Others.push_back(std::move(*Run));
  if (Run)
    Running.erase(Id);
  else
    Pool.cancel(Id);
  for (TestRun &Other : Others)
    settle(std::move(Other));
  return Run;
}

TestRequest Tester::requestFor(double Seconds) const {
  // The first test to pass shows whether it runs a program, and for how long.
  bool Inspects = S.Options.Search == Algorithm::Auto;
  return {.Seconds = Seconds,
          .OutputBytes = S.Options.KeepsOutput ? ShownOutputBytes : 0,
          .WantsDiagnostics = Inspects,
          .ProgramSeconds = Inspects && Passed.empty() ? HUGE_VAL : 0,
          .Memory = S.Options.Memory};
}

bool Tester::cutsOff() const {
  return Times.hasSeenPass() && !S.Options.Deterministic &&
         S.Options.uses(Mechanism::CutOff);
}

TestRequest Tester::requestForCandidate() const {
  TestRequest Request = requestFor(S.Options.Timeout);
  if (!cutsOff())
    return Request;
  if (IsPatient)
    Request.BusySeconds = Times.hangOfTool();
  else
    Request.Seconds = std::min(S.Options.Timeout, Times.limit(Links));
  if (Links)
    Request.ProgramSeconds =
        IsPatient ? Times.hangOfProgram() : Times.programLimit();
  return Request;
}

/// Under --deterministic, a test is taken to cost what a model says.
double Tester::costOf(double Seconds, const Program &P) const {
  return S.Options.Deterministic ? tuning::TestModel.of(P.bytes()) : Seconds;
}

void Tester::learn(const TestRun &Run, const Program &P, Verdict V) {
  const Digest Text = P.digest();
  auto [Known, IsNew] = Cache.try_emplace(Text, V);
  if (std::exchange(Known->second, V) == Verdict::Interesting && !IsNew)
    Steady = Run.passed() ? std::optional(Text) : std::nullopt;
  Unended.setReason(Text, std::nullopt);
  Times.learn(Run, costOf(Run.Seconds, P));
  if (!Run.passed())
    return;
  Links |= Run.Linked;
  if (!S.Options.Memory.Bytes)
    S.Options.Memory.Bytes = memoryLimitFor(Run.PeakBytes, slots());
  if (P == *S.best())
    Symptom = Run.Diagnostics;
  Passed.emplace_back(Text, Run.Diagnostics);
  if (Passed.size() > slots())
    Passed.pop_front();
}

std::optional<TestRun> Tester::profile(const Program &Instrumented) {
  return runAside(Instrumented, {.Seconds = tuning::ProbeSlowdown *
                                            requestForCandidate().Seconds,
                                 .WantsProfile = true,
                                 .Memory = S.Options.Memory});
}

std::optional<TestRun> Tester::examine(const Program &P) {
  TestRequest Request = requestFor(S.Options.Timeout);
  Request.OutputBytes = ShownOutputBytes;
  std::optional<TestRun> Run = runAside(P, std::move(Request));
  if (Run)
    learn(*Run, P,
          Run->passed() ? Verdict::Interesting : Verdict::Uninteresting);
  return Run;
}

void Tester::assumePassed(double Seconds, std::vector<Diagnostic> Said) {
  Symptom = std::move(Said);
  Times.learn({}, costOf(Seconds, *S.best()));
  Cache[S.best()->digest()] = Verdict::Interesting;
}

void Tester::note(const Trial &T, Verdict V, Basis B) {
  S.Stats.Cached += B == Basis::Cached;
  S.Stats.Skipped += B == Basis::Skipped;
  S.Stats.Screened += B == Basis::Screened;
  S.Watcher.decided(T, V, B, nullptr);
}

TestId Tester::submit(Trial T) {
  assert(T.Text && "a skipped candidate has no text to test");
  TestId Id = ++LastId;
  const Digest Text = T.Text->digest();
  if (IsPatient && Unended.reasonFor(Text) == CutOffs::Hurried)
    Cache.erase(Text);
  if (auto Found = Cache.find(Text); Found != Cache.end()) {
    noteCutOff(T, Text);
    note(T, Found->second, Basis::Cached);
    Answered.push_back({Id, Found->second, Basis::Cached});
    return Id;
  }
  if (S.best()->bytes() - std::min(S.best()->bytes(), T.Text->bytes()) >
      S.Options.MaxImprovement) {
    Answered.push_back({Id, Verdict::Unresolved, Basis::Cached});
    return Id;
  }
  for (auto &[Other, Test] : Running)
    if (Test.What.Text && *Test.What.Text == *T.Text) {
      ++S.Stats.Cached;
      Test.Twins.push_back(Id);
      return Id;
    }
  return start(Id, std::move(T));
}

TestId Tester::start(TestId Id, Trial T) {
  ++S.Stats.Tests;
  ++S.Stats.Passes[size_t(T.Kind)].Tests;
  TestRequest Request = requestForCandidate();
  Request.SkipsGuards = T.IsValid;
  S.fail(Pool.start(Id, T.Text, std::move(Request)));
  Running[Id] = {.What = std::move(T), .IsHurried = cutsOff() && !IsPatient};
  return Id;
}

void Tester::cancel(TestId Id) {
  if (auto Test = Running.find(Id);
      Test != Running.end() && Test->second.Twins.empty())
    Pool.cancel(Id);
}

/// If the test of \p T has not ended, keeps it for another try or counts it as
/// left.
void Tester::noteCutOff(const Trial &T, Digest Text) {
  std::optional<CutOffs::Reason> Why = Unended.reasonFor(Text);
  if (Why && IsPatient)
    ++(Why == CutOffs::OutOfMemory ? S.Stats.LeftOutOfMemory
                                   : S.Stats.LeftUnending);
  else if (Why)
    Unended.remember(T.Base ? *T.Base : *S.best(), *T.Text, T.Kind);
}

/// Turns the end of a trial's test into its outcomes, or starts the test again
/// if it needs confirming.
void Tester::settle(TestRun Run) {
  RunningTest Test = std::move(Running[Run.Id]);
  Running.erase(Run.Id);
  if (!Test.What.Text)
    return;
  if (Confirms && Run.passed() && !Test.HasPassed) {
    RunningTest &Again = Running[start(Run.Id, std::move(Test.What))];
    Again.Twins = std::move(Test.Twins);
    Again.HasPassed = true;
    return;
  }
  if (Run.How == TestRun::NotStarted)
    return S.fail(failure(Run.Output));
  Verdict V = Run.passed() ? Verdict::Interesting
              : Run.How == TestRun::Exited && Run.Compiled != false
                  ? Verdict::Uninteresting
                  : Verdict::Unresolved;
  Basis B = Run.How == TestRun::Cancelled ? Basis::Cancelled : Basis::Tested;
  if (B == Basis::Tested)
    learn(Run, *Test.What.Text, V);
  if (Run.How == TestRun::TimedOut || Run.How == TestRun::OutOfMemory) {
    const Digest Text = Test.What.Text->digest();
    Unended.setReason(Text, Run.How == TestRun::OutOfMemory
                                ? CutOffs::OutOfMemory
                            : Test.IsHurried ? CutOffs::Hurried
                                             : CutOffs::Unending);
    noteCutOff(Test.What, Text);
  }
  S.Stats.CutOff += Run.How == TestRun::TimedOut;
  S.Watcher.decided(Test.What, V, B, &Run);
  Answered.push_back(
      {Run.Id, V, B, Run.Compiled == true, std::move(Run.Diagnostics)});
  for (TestId Twin : Test.Twins)
    Answered.push_back({Twin, V, B == Basis::Tested ? Basis::Cached : B});
}

std::optional<TestOutcome>
Tester::awaitOutcome(function_ref<bool(TestId)> IsWanted, double Deadline) {
  auto IsAwaited = [&](const auto &Entry) {
    return IsWanted(Entry.first) || any_of(Entry.second.Twins, IsWanted);
  };
  for (;;) {
    auto Found =
        find_if(Answered, [&](const TestOutcome &O) { return IsWanted(O.Id); });
    if (Found != Answered.end()) {
      TestOutcome Outcome = std::move(*Found);
      Answered.erase(Found);
      return Outcome;
    }
    std::optional<TestRun> Run =
        any_of(Running, IsAwaited) ? await(Deadline) : std::nullopt;
    if (!Run)
      return std::nullopt;
    settle(std::move(*Run));
  }
}

bool Tester::passes(Trial T) {
  std::optional<TestOutcome> O = outcomeOf(submit(std::move(T)));
  return O && O->Result == Verdict::Interesting;
}

bool Tester::hasPassed(const Program &P) const {
  auto Found = Cache.find(P.digest());
  return Found != Cache.end() && Found->second == Verdict::Interesting;
}

void Tester::followBest() {
  Unended.forgetOlderThan(*S.best());
  Symptom.clear();
  const Digest Best = S.best()->digest();
  for (const auto &[Text, Diagnostics] : Passed)
    if (Text == Best)
      Symptom = Diagnostics;
}

void Tester::forgetPasses() {
  for (TestId Id : make_first_range(Running))
    Pool.cancel(Id);
  while (next()) {
  }
  std::erase_if(Cache, [](const auto &Entry) {
    return Entry.second == Verdict::Interesting;
  });
  Steady.reset();
  Unended.take(*S.best());
  Symptom.clear();
}
