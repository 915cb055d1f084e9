#include "driver/test/Sandbox.h"
#include "driver/support/Files.h"
#include "runtime/recipe/Script.h"
#include "runtime/support/Errors.h"
#include "runtime/support/Process.h"

using namespace llvm;
using namespace pma;

TestSetup pma::scriptRunner(const Words &Paths) {
  return {{"/bin/sh", "-c"}, Paths, std::vector<uint32_t>(Paths.size(), 0644)};
}

double pma::patienceFor(double Usual) {
  constexpr double LeastSeconds = 10, Slack = 10;
  return std::max(LeastSeconds, Slack * Usual);
}

double pma::patienceFor(ArrayRef<Check> Timed, const SearchOptions &Options) {
  double Slowest = 0;
  for (const Check &Check : Timed)
    Slowest = std::max(Slowest, Check.Cost);
  return Options.uses(Mechanism::CutOff) && !Options.Deterministic
             ? patienceFor(Slowest)
             : HUGE_VAL;
}

double pma::ownSecondsOf(ArrayRef<Check> Checks) {
  double Sum = 0;
  for (const Check &Check : Checks)
    for (const Build *What : {&Check.What, &Check.Reference})
      Sum += What->Seconds + What->RunSeconds +
             What->MostSeconds * std::max(1.0, Check.Ratio);
  return Sum;
}

Sandbox::Sandbox(const Config &C, const Words &Paths)
    : Deadline(C.deadline()), Memory(C.Search.Memory), C(C) {
  setPaths(Paths);
}

void Sandbox::setPaths(const Words &Paths) {
  // With --slurm, --n counts other machines.
  Pool = makeWorkerPool({helperPath("pma-worker")}, scriptRunner(Paths),
                        C.Slurm ? 1 : C.Jobs);
}

void Sandbox::expectLike(ArrayRef<Check> Timed) {
  Patience = patienceFor(Timed, C.Search);
}

double Sandbox::limitOf(const TestRequest &Request) const {
  // A build's own limits must come first, since they are a part of its verdict.
  double Limit = Request.Checks.empty()
                     ? HUGE_VAL
                     : Patience + ownSecondsOf(Request.Checks);
  return std::min(
      {Limit, C.Search.Timeout, Deadline - now(), GiveUpAt - now()});
}

std::vector<TestRun> Sandbox::runAll(ArrayRef<TestRequest> Requests,
                                     const Program &Files) {
  constexpr uint32_t MaxOutput = 300 << 20;
  std::vector<TestRun> Runs(Requests.size(), {0, TestRun::NotStarted});
  auto Shared = std::make_shared<Program>(Files);
  auto Start = [&](size_t Id) {
    TestRequest Request = Requests[Id];
    Request.Seconds = limitOf(Request);
    Request.OutputBytes = MaxOutput;
    Request.Memory = Memory;
    return Pool->start(Id, Shared, std::move(Request));
  };
  for (size_t Started = 0, Ended = 0; Ended < Runs.size() && Failure.empty();) {
    std::optional<TestRun> Run;
    bool CanStart = Started < std::min(Runs.size(), Ended + Pool->slots());
    if (CanStart && now() >= std::min(Deadline, GiveUpAt))
      Run = {Started++, TestRun::TimedOut};
    else if (Error Err = interruptingSignal() ? failure("interrupted")
                         : CanStart           ? Start(Started++)
                                              : Pool->wait(0.1).moveInto(Run))
      Failure = toString(std::move(Err));
    if (Run) {
      Failure = Run->How == TestRun::NotStarted ? Run->Output : "";
      HasStoppedRun |= Run->How == TestRun::TimedOut && now() >= Deadline;
      PeakBytes = std::max(PeakBytes, Run->PeakBytes);
      Runs[Run->Id] = *Run;
      ++Ended;
    }
  }
  return Runs;
}

TestRun Sandbox::runScript(StringRef Commands, const Program &Files) {
  return runAll(TestRequest{.Argument = testScript(Commands)}, Files).front();
}

std::vector<TestRun> Sandbox::evaluateAll(ArrayRef<Check> Checks,
                                          const Program &Files) {
  std::vector<TestRequest> Requests;
  for (const Check &Check : Checks)
    Requests.push_back({.Checks = {Check}});
  return runAll(Requests, Files);
}

Error Sandbox::explain(Error Otherwise) const {
  if (Failure.empty())
    return Otherwise;
  consumeError(std::move(Otherwise));
  return failure(Failure);
}

std::string pma::describe(Ending End, StringRef Output) {
  constexpr size_t Half = 750;
  std::string Code = std::to_string(End.Code);
  std::string Text = End.How == Ending::Exited ? "it exits with " + Code
                     : End.How == Ending::Signalled
                         ? "it is killed by signal " + Code
                     : End.How == Ending::TimedOut ? "it times out"
                     : End.How == Ending::OutOfMemory
                         ? "it takes more memory than --memory-limit allows"
                         : "it cannot be started";
  Output = Output.rtrim();
  if (Output.size() > 2 * Half)
    return (Text + " and prints:\n" + Output.take_front(Half) + "\n...\n" +
            Output.take_back(Half))
        .str();
  return Output.empty() ? Text : Text + " and prints:\n" + Output.str();
}

std::string pma::describeRun(const TestRun &Run) {
  return describe({Run.How == TestRun::Exited        ? Ending::Exited
                   : Run.How == TestRun::Signalled   ? Ending::Signalled
                   : Run.How == TestRun::OutOfMemory ? Ending::OutOfMemory
                                                     : Ending::TimedOut,
                   Run.Code},
                  Run.Output);
}
