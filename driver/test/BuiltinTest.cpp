#include "driver/test/BuiltinTest.h"
#include "driver/test/Sandbox.h"
#include "runtime/support/Errors.h"
#include <map>
#include <numeric>

using namespace llvm;
using namespace pma;

namespace {

class OrderedChecks final : public Workers {
public:
  OrderedChecks(std::unique_ptr<Workers> Pool, ArrayRef<builtin::Check> Checks)
      : Pool(std::move(Pool)), Checks(Checks), Records(Checks.size()) {}

  unsigned slots() const override { return Pool->slots(); }
  void cancel(TestId Id) override { Pool->cancel(Id); }

  Error start(TestId Id, std::shared_ptr<const Program> Candidate,
              TestRequest Request) override {
    std::vector<size_t> &Order = Orders[Id];
    Order.resize(Records.size());
    std::iota(Order.begin(), Order.end(), 0);
    stable_sort(Order,
                [&](size_t A, size_t B) { return yieldOf(A) > yieldOf(B); });
    for (size_t Place : Order)
      Request.Checks.push_back(Checks[Place]);
    return Pool->start(Id, std::move(Candidate), Request);
  }

  Expected<std::optional<TestRun>> wait(double Seconds) override {
    Expected<std::optional<TestRun>> Run = Pool->wait(Seconds);
    if (Run && *Run)
      learn(**Run);
    return Run;
  }

private:
  struct Record {
    double Runs = 2, Rejections = 1;
  };
  double yieldOf(size_t I) const {
    return Records[I].Rejections / Records[I].Runs / Checks[I].Cost;
  }

  void learn(TestRun &Run) {
    constexpr double Memory = 0.97;
    std::vector<size_t> Order = std::move(Orders.extract(Run.Id).mapped());
    if (Run.How != TestRun::Exited)
      return;
    if (Run.FailedCheck)
      Run.FailedCheck = Order[*Run.FailedCheck];
    for (size_t Check : Order) {
      bool Rejected = Run.FailedCheck == Check;
      Record &R = Records[Check];
      R.Runs = R.Runs * Memory + 1;
      R.Rejections = R.Rejections * Memory + Rejected;
      if (Rejected)
        break;
    }
  }

  std::unique_ptr<Workers> Pool;
  ArrayRef<builtin::Check> Checks;
  std::vector<Record> Records;
  std::map<TestId, std::vector<size_t>> Orders;
};

} // namespace

std::unique_ptr<Workers> BuiltinTest::makeWorkers(unsigned Jobs) {
  return std::make_unique<OrderedChecks>(poolFor(scriptRunner(Paths), Jobs),
                                         Checks);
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
