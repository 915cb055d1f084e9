#include "driver/builtin/Sandbox.h"
#include "driver/Reduction.h"
#include "runtime/support/Errors.h"
#include "runtime/support/Process.h"

using namespace llvm;
using namespace pma;

TestSetup pma::scriptRunner(const Words &Paths) {
  return {{"/bin/sh", "-c"}, Paths, std::vector<uint32_t>(Paths.size(), 0644)};
}

Sandbox::Sandbox(const Words &Paths, double Timeout, unsigned Jobs)
    : Pool(makeWorkerPool({helperPath("pma-worker")}, scriptRunner(Paths),
                          Jobs)),
      Timeout(Timeout) {}

std::vector<TestRun> Sandbox::runAll(const Words &Scripts,
                                     const Program &Files) {
  constexpr uint32_t MaxOutput = 300 << 20;
  std::vector<TestRun> Runs(Scripts.size(), {0, TestRun::NotStarted});
  auto Shared = std::make_shared<Program>(Files);
  for (size_t Started = 0, Ended = 0; Ended < Runs.size() && Failure.empty();) {
    std::optional<TestRun> Run;
    bool CanStart = Started < std::min(Runs.size(), Ended + Pool->slots());
    Error Err = interruptingSignal() ? failure("interrupted")
                : CanStart           ? Pool->start(Started, Shared,
                                                   {Timeout, MaxOutput, Scripts[Started]})
                                     : Pool->wait(0.1).moveInto(Run);
    Started += CanStart;
    if (Err) {
      Failure = toString(std::move(Err));
    } else if (Run) {
      Failure = Run->How == TestRun::NotStarted ? Run->Output : "";
      Runs[Run->Id] = *Run;
      ++Ended;
    }
  }
  return Runs;
}

Error Sandbox::explain(Error Otherwise) const {
  if (Failure.empty())
    return Otherwise;
  consumeError(std::move(Otherwise));
  return failure(Failure);
}

std::string pma::describeRun(const TestRun &Run) {
  constexpr size_t MaxShown = 1500;
  std::string Text = Run.How == TestRun::Exited
                         ? "it exits with " + std::to_string(Run.Code)
                     : Run.How == TestRun::Signalled
                         ? "it is killed by signal " + std::to_string(Run.Code)
                         : "it times out";
  StringRef Output = StringRef(Run.Output).trim();
  if (!Output.empty())
    Text += (" and prints:\n" + Output.take_front(MaxShown) +
             (Output.size() > MaxShown ? "\n..." : ""))
                .str();
  return Text;
}
