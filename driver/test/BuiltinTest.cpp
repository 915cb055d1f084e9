#include "driver/test/BuiltinTest.h"
#include "driver/test/Sandbox.h"
#include "runtime/check/ShellPrinter.h"
#include "runtime/support/Errors.h"
#include <map>

using namespace llvm;
using namespace pma;

namespace {

class ScheduledChecks final : public Workers {
public:
  ScheduledChecks(std::unique_ptr<Workers> Pool, Schedule &Checks,
                  double Timeout, double FullSeconds)
      : Pool(std::move(Pool)), Checks(Checks), Timeout(Timeout),
        FullSeconds(FullSeconds) {}

  unsigned slots() const override { return Pool->slots(); }
  void cancel(TestId Id) override { Pool->cancel(Id); }

  Error start(TestId Id, std::shared_ptr<const Program> Candidate,
              TestRequest Request) override {
    // The tests that set the limit may have had fewer checks, or quicker ones.
    constexpr double Slack = 2;
    std::vector<size_t> Order = Checks.choose(Candidate->bytes());
    double Seconds = 0;
    for (size_t I : Order)
      Seconds += Slack * Checks[I].Cost;
    Request.Seconds = std::max(std::min(Request.Seconds, FullSeconds),
                               std::min(Seconds, Timeout));
    Running[Id] = {std::move(Candidate), std::move(Request), std::move(Order)};
    return launch(Id);
  }

  Expected<std::optional<TestRun>> wait(double Seconds) override {
    Expected<std::optional<TestRun>> Ended = Pool->wait(Seconds);
    if (!Ended || !*Ended)
      return Ended;
    TestRun &Run = **Ended;
    Started &Test = Running[Run.Id];
    if (Run.LacksResident && !std::exchange(LacksResident, true))
      Checks.Notice("a compiler cannot stay resident, or gains nothing by "
                    "that, so it is started for each test");
    if (Run.How == TestRun::Exited) {
      if (Run.FailedCheck)
        Run.FailedCheck = Test.Order[*Run.FailedCheck];
      if (!Test.Doubted && Checks.isDoubtful(Run)) {
        Test.Doubted = Run.FailedCheck;
        if (Error Err = launch(Run.Id))
          return Err;
        return std::nullopt;
      }
      learn(Test, Run);
    }
    Running.erase(Run.Id);
    return Ended;
  }

private:
  struct Started {
    std::shared_ptr<const Program> Candidate;
    TestRequest Request;
    std::vector<size_t> Order;
    /// The check whose shortcuts refused it, and which now runs without them.
    std::optional<uint32_t> Doubted;
  };

  Error launch(TestId Id) {
    const Started &Test = Running[Id];
    TestRequest Request = Test.Request;
    for (size_t I : Test.Order)
      Request.Checks.push_back(Test.Doubted == I ? Checks.plain(I) : Checks[I]);
    return Pool->start(Id, Test.Candidate, std::move(Request));
  }

  void learn(const Started &Test, const TestRun &Run) {
    for (size_t I : Test.Order) {
      Checks.learn(I, Run);
      if (Run.FailedCheck == I)
        break;
      if (Test.Doubted == I)
        Checks.dropShortcuts(I);
    }
  }

  std::unique_ptr<Workers> Pool;
  Schedule &Checks;
  double Timeout, FullSeconds;
  std::map<TestId, Started> Running;
  bool LacksResident = false;
};

} // namespace

BuiltinTest::BuiltinTest(ArrayRef<Check> Checks, Words Paths,
                         const SearchOptions &Options)
    : Checks(Checks, Options.Deterministic), Paths(std::move(Paths)),
      Script(printScript(Checks)), Timeout(Options.Timeout),
      FullSeconds(patienceFor(Checks, Options) + ownSecondsOf(Checks)) {}

std::unique_ptr<Workers> BuiltinTest::makeWorkers(unsigned Jobs) {
  return std::make_unique<ScheduledChecks>(poolFor(scriptRunner(Paths), Jobs),
                                           Checks, Timeout, FullSeconds);
}

Error BuiltinTest::explainRejection(const TestRun &Run) const {
  if (Run.How == TestRun::NotStarted)
    return failure(Run.Output);
  if (Run.How != TestRun::Exited || !Run.FailedCheck)
    return failure("the generated test fails on the original: " +
                   describeRun(Run));
  return failure(
      "the bug is flaky. This held a moment ago, and now does not: " +
      Checks[*Run.FailedCheck].Sentence);
}
