#include "driver/reduce/ProbeRunner.h"

using namespace llvm;
using namespace pma;

ProbeRunner pma::makeProbeRunner(const Config &C, const Words &Paths,
                                 std::function<TestRequest()> RunProgram,
                                 std::function<void(const Twine &)> Notice) {
  return
      [RunProgram = std::move(RunProgram), Notice = std::move(Notice),
       Box = std::make_shared<Sandbox>(C, Paths), HasFailed = false](
          const Program &Instrumented) mutable -> std::optional<std::string> {
        TestRequest Request = RunProgram();
        Request.WantsProfile = true;
        TestRun Run = Box->runAll(Request, Instrumented).front();
        // A program that is seen to end by itself may just have reached no
        // probe.
        if (Run.passed() && (!Run.Profile.empty() || Run.Seen.hasExited()))
          return std::move(Run.Profile);
        if (!Box->HasStoppedRun && !std::exchange(HasFailed, true))
          Notice("going on without coverage, since the instrumented files give "
                 "none: " +
                 (Run.FailedCheck ? "they do not compile" : describeRun(Run)));
        return std::nullopt;
      };
}
