#include "driver/builtin/BuiltinTest.h"

#include "driver/builtin/Sandbox.h"
#include "runtime/support/Errors.h"
#include <map>
#include <numeric>

using namespace llvm;
using namespace pma;

namespace {

class OrderedChecks final : public Workers {
public:
  OrderedChecks(std::unique_ptr<Workers> Pool, const Recipe &What,
                ArrayRef<double> Costs)
      : Pool(std::move(Pool)), What(What), Records(What.Checks.size()) {
    for (auto [R, Cost] : zip(Records, Costs))
      R.Cost = Cost;
  }

  unsigned slots() const override { return Pool->slots(); }
  void cancel(TestId Id) override { Pool->cancel(Id); }

  Error start(TestId Id, std::shared_ptr<const Program> Candidate,
              TestRequest Request) override {
    std::vector<size_t> &Order = Orders[Id];
    Order.resize(Records.size());
    std::iota(Order.begin(), Order.end(), 0);
    stable_sort(Order, [&](size_t A, size_t B) {
      return Records[A].yield() > Records[B].yield();
    });
    Request.Argument = What.script(Order);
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
    double Cost = 1, Runs = 2, Rejections = 1;
    double yield() const { return Rejections / Runs / Cost; }
  };

  void learn(TestRun &Run) {
    constexpr double Memory = 0.97;
    std::vector<size_t> Order = std::move(Orders.extract(Run.Id).mapped());
    std::optional<Rejection> Why = decodeStatus(Run.Code);
    if (Run.How != TestRun::Exited || !(Why || Run.passed()))
      return;
    if (Why)
      Run.Compiled = Why->Compiled;
    for (size_t Check : Order) {
      bool Rejected = Why && Why->Check == Check;
      Record &R = Records[Check];
      R.Runs = R.Runs * Memory + 1;
      R.Rejections = R.Rejections * Memory + Rejected;
      if (Rejected)
        break;
    }
  }

  std::unique_ptr<Workers> Pool;
  const Recipe &What;
  std::vector<Record> Records;
  std::map<TestId, std::vector<size_t>> Orders;
};

} // namespace

std::unique_ptr<Workers> BuiltinTest::makeWorkers(unsigned Jobs) {
  return std::make_unique<OrderedChecks>(poolFor(scriptRunner(Paths), Jobs),
                                         What, Costs);
}

Error BuiltinTest::explainRejection(const TestRun &Run) const {
  if (Run.How == TestRun::NotStarted)
    return failure(Run.Output);
  std::optional<Rejection> Why = decodeStatus(Run.Code);
  if (Run.How != TestRun::Exited || !Why || Why->Check >= What.Checks.size())
    return failure("the generated test fails on the original: " +
                   describeRun(Run));
  return failure(
      "the bug is flaky. This held a moment ago, and now does not: " +
      What.Checks[Why->Check].Comment);
}
