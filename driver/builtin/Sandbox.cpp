#include "driver/builtin/Sandbox.h"
#include "driver/Reduction.h"
#include "runtime/support/Errors.h"
#include "runtime/support/Process.h"

using namespace llvm;
using namespace pma;

TestSetup pma::scriptRunner(const Words &Paths) {
  return {{"/bin/sh", "-c"}, Paths, std::vector<uint32_t>(Paths.size(), 0644)};
}

Sandbox::Sandbox(const Words &Paths, double Timeout)
    : Pool(makeWorkerPool({helperPath("pma-worker")}, scriptRunner(Paths), 1)),
      Timeout(Timeout) {}

TestRun Sandbox::run(StringRef Script, const Program &Files) {
  constexpr uint32_t MaxOutput = 300 << 20;
  std::optional<TestRun> Run;
  Error Err = Failure.empty() ? Pool->start(0, std::make_shared<Program>(Files),
                                            {Timeout, MaxOutput, Script.str()})
                              : Error::success();
  while (!Err && !Run && Failure.empty())
    Err = interruptingSignal() ? failure("interrupted")
                               : Pool->wait(0.1).moveInto(Run);
  if (Err)
    Failure = toString(std::move(Err));
  else if (Run && Run->How == TestRun::NotStarted)
    Failure = Run->Output;
  return Run.value_or(TestRun{0, TestRun::NotStarted});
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
