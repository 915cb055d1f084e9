#include "runtime/search/core/Session.h"
#include "runtime/search/core/Tuning.h"
#include "runtime/support/Clock.h"
#include "runtime/support/Errors.h"

using namespace llvm;
using namespace pma;

void Statistics::add(const Statistics &Later) {
  Tests += Later.Tests;
  Parses += Later.Parses;
  TestCPUSeconds += Later.TestCPUSeconds;
  for (auto [Sum, More] : zip(Passes, Later.Passes)) {
    Sum.Tests += More.Tests;
    Sum.Successes += More.Successes;
    Sum.TokensRemoved += More.TokensRemoved;
  }
}

Session::Session(Workers &Pool, FrontEnd &Parser, Observer &Watcher,
                 SearchOptions Options, Program Original)
    : Parser(Parser), Options(std::move(Options)), Pool(Pool), Watcher(Watcher),
      Best(std::make_shared<Program>(std::move(Original))), Original(Best),
      BestTokens(Tokens(*Best).count()) {}

void Session::drain() {
  for (const auto &Entry : Running)
    Pool.cancel(Entry.first);
  for (size_t Left = Running.size() - Ended.size(); Left; --Left)
    if (auto Run = expectedToOptional(Pool.wait(0.2)); Run && *Run)
      Stats.TestCPUSeconds += (*Run)->CPUSeconds;
  Running.clear();
  Ended.clear();
}

void Session::fail(Error Err) {
  if (!Err)
    return;
  std::string Message = toString(std::move(Err));
  if (!Failed)
    Failed = Message;
}

Error Session::takeError() {
  return Failed ? failure(*Failed) : Error::success();
}

double Session::testCost() const {
  return ExaminedSince && Times.total() == 0 ? now() - *ExaminedSince
                                             : Times.usual();
}

std::optional<TestRun> Session::await(double Deadline) {
  while (!stopped() && now() < Deadline) {
    Watcher.waiting(Running.size());
    std::optional<TestRun> Run;
    fail(Pool.wait(std::min(0.1, Deadline - now())).moveInto(Run));
    if (Run) {
      Stats.TestCPUSeconds += Run->CPUSeconds;
      if (!Abandoned.erase(Run->Id))
        return Run;
    }
  }
  return std::nullopt;
}

/// A session that has stopped may go on later, as after a failed checkpoint.
void Session::abandon(TestId Id) {
  Pool.cancel(Id);
  Abandoned.insert(Id);
}

std::optional<TestRun> Session::awaitOnly(TestId Id, double Deadline) {
  auto Found = find_if(Ended, [&](const TestRun &R) { return R.Id == Id; });
  if (Found != Ended.end()) {
    TestRun Run = std::move(*Found);
    Ended.erase(Found);
    return Run;
  }
  std::optional<TestRun> Run;
  while ((Run = await(Deadline)) && Run->Id != Id)
    if (Running.contains(Run->Id))
      Ended.push_back(std::move(*Run));
  return Run;
}

TestRequest Session::requestFor(double Seconds) const {
  // The first test to pass shows whether it runs a program, and for how long.
  bool Inspects = Options.Search == Algorithm::Auto;
  return {.Seconds = Seconds,
          .WantsDiagnostics = Inspects,
          .ProgramSeconds = Inspects && Passed.empty() ? HUGE_VAL : 0,
          .Memory = Options.Memory};
}

bool Session::cutsOff() const {
  return Times.hasSeenPass() && !Options.Deterministic &&
         Options.uses(Mechanism::CutOff);
}

TestRequest Session::requestForCandidate() const {
  TestRequest Request = requestFor(Options.Timeout);
  if (!cutsOff())
    return Request;
  if (IsPatient)
    Request.BusySeconds = Times.hangOfTool();
  else
    Request.Seconds = std::min(Options.Timeout, Times.limit(Links));
  if (Links)
    Request.ProgramSeconds =
        IsPatient ? Times.hangOfProgram() : Times.programLimit();
  return Request;
}

void Session::learn(const TestRun &Run, const Program &P, Verdict V) {
  const Digest Text = P.digest();
  auto [Known, IsNew] = Cache.try_emplace(Text, V);
  if (std::exchange(Known->second, V) == Verdict::Interesting && !IsNew)
    Steady = Run.passed() ? std::optional(Text) : std::nullopt;
  Unended.setReason(Text, std::nullopt);
  Times.learn(Run, cost(Run.Seconds, tuning::TestModel.of(P.bytes())));
  if (!Run.passed())
    return;
  Links |= Run.Linked;
  if (!Options.Memory.Bytes)
    Options.Memory.Bytes = memoryLimitFor(Run.PeakBytes, slots());
  if (P == *Best)
    Symptom = Run.Diagnostics;
  Passed.emplace_back(Text, Run.Diagnostics);
  if (Passed.size() > slots())
    Passed.pop_front();
}

std::string Session::profile(const Program &Instrumented) {
  assert(Running.empty() && "the next run to end must be this one");
  double Seconds = tuning::ProbeSlowdown * requestForCandidate().Seconds;
  ++Stats.Tests;
  TestId Id = ++LastId;
  fail(Pool.start(
      Id, std::make_shared<Program>(Instrumented),
      {.Seconds = Seconds, .WantsProfile = true, .Memory = Options.Memory}));
  std::optional<TestRun> Run = await();
  if (!Run)
    abandon(Id);
  return Run && Run->How == TestRun::Exited ? std::move(Run->Profile) : "";
}

std::optional<TestRun> Session::examine(const Program &P,
                                        function_ref<void()> Meanwhile) {
  constexpr double Pause = 0.02;
  ++Stats.Tests;
  TestRequest Request = requestFor(Options.Timeout);
  Request.OutputBytes = 4096;
  TestId Id = ++LastId;
  fail(Pool.start(Id, std::make_shared<Program>(P), Request));
  ExaminedSince = now();
  std::optional<TestRun> Run;
  while (!(Run = awaitOnly(Id, now() + Pause)) && !stopped())
    if (Meanwhile)
      Meanwhile();
  ExaminedSince.reset();
  if (Run)
    learn(*Run, P,
          Run->passed() ? Verdict::Interesting : Verdict::Uninteresting);
  else
    abandon(Id);
  return Run;
}

void Session::assumePassed(double Seconds, std::vector<Diagnostic> Said) {
  Symptom = std::move(Said);
  Times.learn({}, cost(Seconds, tuning::TestModel.of(Best->bytes())));
  Cache[Best->digest()] = Verdict::Interesting;
}

void Session::note(const Trial &T, Verdict V, Basis B) {
  Stats.Cached += B == Basis::Cached;
  Stats.Skipped += B == Basis::Skipped;
  Stats.Screened += B == Basis::Screened;
  Watcher.decided(T, V, B, nullptr);
}

TestId Session::submit(Trial T) {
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
  if (Best->bytes() - std::min(Best->bytes(), T.Text->bytes()) >
      Options.MaxImprovement) {
    Answered.push_back({Id, Verdict::Unresolved, Basis::Cached});
    return Id;
  }
  for (auto &[Other, Test] : Running)
    if (*Test.What.Text == *T.Text) {
      ++Stats.Cached;
      Test.Twins.push_back(Id);
      return Id;
    }
  return start(Id, std::move(T));
}

TestId Session::submitAgain(Trial T) { return start(++LastId, std::move(T)); }

TestId Session::start(TestId Id, Trial T) {
  ++Stats.Tests;
  ++Stats.Passes[size_t(T.Kind)].Tests;
  TestRequest Request = requestForCandidate();
  Request.IsParsed = T.IsParsed;
  fail(Pool.start(Id, T.Text, std::move(Request)));
  Running[Id] = {.What = std::move(T), .IsHurried = cutsOff() && !IsPatient};
  return Id;
}

void Session::cancel(TestId Id) {
  if (auto Test = Running.find(Id);
      Test != Running.end() && Test->second.Twins.empty())
    Pool.cancel(Id);
}

/// Starts the test again, if \p Run needs confirming.
bool Session::repeats(const TestRun &Run) {
  assert(Running.contains(Run.Id) && "a worker answers each test once");
  RunningTest &Test = Running[Run.Id];
  if (!Confirms || !Run.passed() || std::exchange(Test.HasPassed, true))
    return false;
  ++Stats.Tests;
  fail(Pool.start(Run.Id, Test.What.Text, requestForCandidate()));
  return true;
}

/// If the test of \p T has not ended, keeps it for another try or counts it as
/// left.
void Session::noteCutOff(const Trial &T, Digest Text) {
  std::optional<CutOffs::Reason> Why = Unended.reasonFor(Text);
  if (Why && IsPatient)
    ++(Why == CutOffs::OutOfMemory ? Stats.LeftOutOfMemory
                                   : Stats.LeftUnending);
  else if (Why)
    Unended.remember(*Best, *T.Text, T.Kind);
}

/// Turns the end of a running test into its outcomes.
void Session::settle(TestRun Run) {
  RunningTest Test = std::move(Running.extract(Run.Id).mapped());
  if (Run.How == TestRun::NotStarted)
    return fail(failure(Run.Output));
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
  Stats.CutOff += Run.How == TestRun::TimedOut;
  Watcher.decided(Test.What, V, B, &Run);
  Answered.push_back(
      {Run.Id, V, B, Run.Compiled == true, std::move(Run.Diagnostics)});
  for (TestId Twin : Test.Twins)
    Answered.push_back({Twin, V, B == Basis::Tested ? Basis::Cached : B});
}

std::optional<Session::Outcome> Session::next(double Deadline) {
  if (Answered.empty()) {
    std::optional<TestRun> Run;
    do
      Run = Ended.empty() ? await(Deadline) : awaitOnly(Ended.front().Id);
    while (Run && repeats(*Run));
    if (Run)
      settle(std::move(*Run));
  }
  if (Answered.empty())
    return std::nullopt;
  Outcome Oldest = std::move(Answered.front());
  Answered.pop_front();
  return Oldest;
}

std::optional<Session::Outcome> Session::outcomeOf(TestId Id) {
  auto Decides = [&](const auto &Entry) {
    return Entry.first == Id || is_contained(Entry.second.Twins, Id);
  };
  if (auto Test = find_if(Running, Decides); Test != Running.end()) {
    std::optional<TestRun> Run;
    do
      Run = awaitOnly(Test->first);
    while (Run && repeats(*Run));
    if (Run)
      settle(std::move(*Run));
  }
  auto Found = find_if(Answered, [&](const Outcome &O) { return O.Id == Id; });
  if (Found == Answered.end())
    return std::nullopt;
  Outcome O = std::move(*Found);
  Answered.erase(Found);
  return O;
}

bool Session::passes(Trial T) {
  std::optional<Outcome> O = outcomeOf(submit(std::move(T)));
  return O && O->Result == Verdict::Interesting;
}

void Session::keep(const Trial &T, const Tokens &Toks) {
  auto Found = Cache.find(Toks.program().digest());
  if (Found == Cache.end() || Found->second != Verdict::Interesting)
    return fail(failure("internal error: refusing to save a text that has not "
                        "passed the test"));
  if (Error Err = Watcher.improved(Toks))
    return fail(std::move(Err));
  Statistics::PerPass &Counts = Stats.Passes[size_t(T.Kind)];
  ++Counts.Successes;
  Counts.TokensRemoved += int64_t(BestTokens) - Toks.count();
  Symptom.clear();
  for (const auto &[Text, Diagnostics] : Passed)
    if (Text == Found->first)
      Symptom = Diagnostics;
  Unended.take();
  Best = T.Text;
  BestTokens = Toks.count();
}

void Session::goBack(std::shared_ptr<const Program> Earlier) {
  // While the best text is one that has reached the size to stop at, no test is
  // waited for.
  Best = std::move(Earlier);
  const Tokens Toks(*Best);
  BestTokens = Toks.count();
  for (const auto &Entry : Running)
    Pool.cancel(Entry.first);
  while ((!Running.empty() || !Answered.empty()) && next()) {
  }
  if (Error Err = Watcher.improved(Toks))
    return fail(std::move(Err));
  std::erase_if(Cache, [](const auto &Entry) {
    return Entry.second == Verdict::Interesting;
  });
  Steady.reset();
  Unended.take();
  Symptom.clear();
}

void Session::retreat(std::shared_ptr<const Program> Earlier) {
  goBack(std::move(Earlier));
  Confirms = true;
}
