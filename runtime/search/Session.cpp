#include "runtime/search/Session.h"
#include "runtime/support/Clock.h"
#include "runtime/support/Errors.h"

using namespace llvm;
using namespace pma;

Session::Session(Workers &Pool, FrontEnd &Parser, Observer &Watcher,
                 SearchOptions Options, Program Original)
    : Parser(Parser), Options(std::move(Options)), Pool(Pool), Watcher(Watcher),
      Best(std::make_shared<Program>(std::move(Original))),
      BestTokens(Tokens(*Best).count()) {}

void Session::drain() {
  for (const auto &Entry : Running)
    Pool.cancel(Entry.first);
  for (size_t Left = Running.size(); Left; --Left)
    if (auto Run = expectedToOptional(Pool.wait(0.2)); Run && *Run)
      Stats.TestCPUSeconds += (*Run)->CPUSeconds;
  Running.clear();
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

std::optional<TestRun> Session::await(double Deadline) {
  while (!stopped() && now() < Deadline) {
    Watcher.waiting(Running.size());
    std::optional<TestRun> Run;
    fail(Pool.wait(std::min(0.1, Deadline - now())).moveInto(Run));
    if (Run) {
      Stats.TestCPUSeconds += Run->CPUSeconds;
      return Run;
    }
  }
  return std::nullopt;
}

void Session::learnTiming(const TestRun &Run, size_t Bytes) {
  constexpr size_t PassesRemembered = 6;
  double Seconds = cost(Run.Seconds, 0.05 + double(Bytes) * 5e-7);
  TotalSeconds += Seconds;
  auto Average = [&](double &Mean) {
    Mean = Mean > 0 ? 0.8 * Mean + 0.2 * Seconds : Seconds;
  };
  Average(MeanSeconds);
  if (Run.passed()) {
    // Few tests take longer than one that passes, so this tells at once that a
    // slice has made them all quicker.
    MeanSeconds = std::min(MeanSeconds, Seconds);
    RecentPasses.push_back(Seconds);
    RecentPrograms.push_back(Run.ProgramSeconds);
    if (RecentPasses.size() > PassesRemembered) {
      RecentPasses.pop_front();
      RecentPrograms.pop_front();
    }
  } else {
    Average(FailSeconds);
  }
  // If the machine has become slow, everything is cut off, and nothing passes
  // to tell us so. Hence each cut-off buys the next test more time: much
  // if the test was kept waiting, and little if it had a core to itself.
  bool WasBusy = Run.CPUSeconds > 0.8 * Run.Seconds;
  double Change = Run.How != TestRun::TimedOut ? 0.7 : WasBusy ? 1.1 : 1.5;
  Patience = Run.passed() ? 1 : std::max(1.0, Patience * Change);
}

bool Session::cutsOff() const {
  return !RecentPasses.empty() && !Options.Deterministic &&
         Options.uses(Mechanism::CutOff);
}

double Session::cutOff() const {
  // Candidates that are run hang far more often than compilers do.
  double Slack = Links ? 0.1 : 0.3;
  return cutsOff()
             ? std::min(Options.Timeout,
                        Patience * (2 * *max_element(RecentPasses) + Slack))
             : Options.Timeout;
}

TestRequest Session::requestFor(double Seconds) const {
  // The first test to pass shows whether it runs a program, and for how long.
  bool Inspects = Options.Search == Algorithm::Auto;
  return {.Seconds = Seconds,
          .WantsDiagnostics = Inspects,
          .ProgramSeconds = Inspects && Passed.empty() ? HUGE_VAL : 0};
}

/// A program mostly runs for far less time than it takes to build, so its own
/// CPU time tells a hang sooner than the test's time does.
TestRequest Session::requestForCandidate() const {
  constexpr double Slack = 0.05;
  TestRequest Request = requestFor(cutOff());
  if (cutsOff() && Links)
    Request.ProgramSeconds =
        Patience * (3 * *max_element(RecentPrograms) + Slack);
  return Request;
}

void Session::learnOutput(const TestRun &Run, const Program &P) {
  if (!Run.passed())
    return;
  Links |= Run.Linked;
  if (P == *Best)
    Symptom = Run.Diagnostics;
  Passed.emplace_back(P.digest(), Run.Diagnostics);
  if (Passed.size() > slots())
    Passed.pop_front();
}

std::vector<Diagnostic> Session::newErrorsOf(const TestRun &Run) const {
  // Types and names change from one candidate to the next, and the words
  // before them do not.
  auto Opening = [](const Diagnostic &D) {
    constexpr size_t Bytes = 12;
    return StringRef(D.Message).take_front(Bytes);
  };
  std::vector<Diagnostic> New;
  copy_if(Run.Diagnostics, std::back_inserter(New), [&](const Diagnostic &D) {
    return D.IsError && none_of(Symptom, [&](const Diagnostic &Old) {
             return Opening(Old) == Opening(D);
           });
  });
  return New;
}

std::string Session::profile(const Program &Instrumented) {
  // Probes slow the build and the run.
  constexpr double Slowdown = 3;
  ++Stats.Tests;
  fail(Pool.start(++LastId, std::make_shared<Program>(Instrumented),
                  {.Seconds = Slowdown * cutOff(), .WantsProfile = true}));
  std::optional<TestRun> Run = await();
  return Run && Run->How == TestRun::Exited ? std::move(Run->Profile) : "";
}

std::optional<TestRun> Session::examine(const Program &P) {
  ++Stats.Tests;
  TestRequest Request = requestFor(Options.Timeout);
  Request.OutputBytes = 4096;
  fail(Pool.start(++LastId, std::make_shared<Program>(P), Request));
  std::optional<TestRun> Run = await();
  if (Run) {
    learnTiming(*Run, P.bytes());
    learnOutput(*Run, P);
    Cache[P.digest()] =
        Run->passed() ? Verdict::Interesting : Verdict::Uninteresting;
  }
  return Run;
}

void Session::assumePassed(double Seconds) {
  learnTiming({.Seconds = Seconds}, Best->bytes());
  Cache[Best->digest()] = Verdict::Interesting;
}

void Session::note(const Trial &T, Verdict V, Basis B) {
  Stats.Cached += B == Basis::Cached;
  Stats.Skipped += B == Basis::Skipped;
  Stats.Screened += B == Basis::Screened;
  Watcher.decided(T, V, B, nullptr);
}

TestId Session::submit(Trial T) {
  TestId Id = ++LastId;
  if (auto Known = Cache.find(T.Text->digest()); Known != Cache.end()) {
    note(T, Known->second, Basis::Cached);
    Answered.push_back({Id, Known->second, Basis::Cached});
    return Id;
  }
  if (Best->bytes() - std::min(Best->bytes(), T.Text->bytes()) >
      Options.MaxImprovement) {
    Answered.push_back({Id, Verdict::Unresolved, Basis::Cached});
    return Id;
  }
  for (auto &[Other, F] : Running)
    if (*F.What.Text == *T.Text) {
      ++Stats.Cached;
      F.Twins.push_back(Id);
      return Id;
    }
  ++Stats.Tests;
  ++Stats.Passes[size_t(T.Kind)].Tests;
  fail(Pool.start(Id, T.Text, requestForCandidate()));
  Running[Id].What = std::move(T);
  return Id;
}

void Session::cancel(TestId Id) {
  if (auto F = Running.find(Id); F != Running.end() && F->second.Twins.empty())
    Pool.cancel(Id);
}

/// Starts the test again, if \p Run needs confirming.
bool Session::repeats(const TestRun &Run) {
  Flight &F = Running[Run.Id];
  if (!Confirms || !Run.passed() || std::exchange(F.HasPassed, true))
    return false;
  ++Stats.Tests;
  fail(Pool.start(Run.Id, F.What.Text, requestForCandidate()));
  return true;
}

std::optional<Session::Outcome> Session::next(double Deadline) {
  if (Answered.empty()) {
    std::optional<TestRun> Run = await(Deadline);
    while (Run && repeats(*Run))
      Run = await(Deadline);
    if (!Run)
      return std::nullopt;
    Flight F = std::move(Running.extract(Run->Id).mapped());
    if (Run->How == TestRun::NotStarted) {
      fail(failure(Run->Output));
      return std::nullopt;
    }
    Verdict V = Run->passed() ? Verdict::Interesting
                : Run->How == TestRun::Exited && Run->Compiled != false
                    ? Verdict::Uninteresting
                    : Verdict::Unresolved;
    Basis B = Run->How == TestRun::Cancelled ? Basis::Cancelled : Basis::Tested;
    if (B == Basis::Tested) {
      Cache[F.What.Text->digest()] = V;
      learnTiming(*Run, F.What.Text->bytes());
      learnOutput(*Run, *F.What.Text);
    }
    Stats.CutOff += Run->How == TestRun::TimedOut;
    Watcher.decided(F.What, V, B, &*Run);
    Answered.push_back(
        {Run->Id, V, B, Run->Compiled == true, newErrorsOf(*Run)});
    for (TestId Twin : F.Twins)
      Answered.push_back({Twin, V, B == Basis::Tested ? Basis::Cached : B});
  }
  Outcome Oldest = std::move(Answered.front());
  Answered.pop_front();
  return Oldest;
}

bool Session::passes(Trial T) {
  submit(std::move(T));
  std::optional<Outcome> O = next();
  return O && O->Result == Verdict::Interesting;
}

void Session::keep(const Trial &T, const Tokens &Toks) {
  auto Known = Cache.find(Toks.program().digest());
  if (Known == Cache.end() || Known->second != Verdict::Interesting)
    return fail(failure("internal error: refusing to save a text that has not "
                        "passed the test"));
  if (Error Err = Watcher.improved(Toks))
    return fail(std::move(Err));
  Statistics::PerPass &Counts = Stats.Passes[size_t(T.Kind)];
  ++Counts.Successes;
  Counts.TokensRemoved += int64_t(BestTokens) - Toks.count();
  Symptom.clear();
  for (const auto &[Text, Diagnostics] : Passed)
    if (Text == Known->first)
      Symptom = Diagnostics;
  Best = T.Text;
  BestTokens = Toks.count();
}

void Session::retreat(std::shared_ptr<const Program> Earlier) {
  Tokens Toks(*Earlier);
  if (Error Err = Watcher.improved(Toks))
    return fail(std::move(Err));
  std::erase_if(Cache, [](const auto &Entry) {
    return Entry.second == Verdict::Interesting;
  });
  BestTokens = Toks.count();
  Best = std::move(Earlier);
  Symptom.clear();
  Confirms = true;
}
