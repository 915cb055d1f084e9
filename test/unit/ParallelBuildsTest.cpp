#include "runtime/exec/ParallelBuilds.h"
#include "llvm/ADT/STLExtras.h"
#include "gtest/gtest.h"
#include <map>
#include <random>

using namespace llvm;
using namespace pma;
using builtin::Check, builtin::Ending, builtin::Expect;

namespace {

/// Ends its runs in a random order. A build's command is what its program
/// prints, unless that is "error" or "hang".
class ShuffledBuilds final : public Workers {
public:
  explicit ShuffledBuilds(unsigned Seed) : Draw(Seed) {}

  unsigned slots() const override { return 3; }
  Error start(TestId Id, std::shared_ptr<const Program>,
              TestRequest Request) override {
    TestRun &Run = Running[Id] = {Id};
    const std::string &Does = Request.Checks.front().What.Command.front();
    Run.How = Does == "hang" ? TestRun::TimedOut : TestRun::Exited;
    Run.Seen.Compile.Code = Does == "error";
    Run.Seen.Output = Does;
    if (Does != "error")
      Run.Seen.Run = Ending();
    MostAtOnce = std::max(MostAtOnce, Running.size());
    LastChecks = Request.Checks.size();
    return Error::success();
  }
  void cancel(TestId Id) override { Running.at(Id).How = TestRun::Cancelled; }
  Expected<std::optional<TestRun>> wait(double) override {
    if (Running.empty())
      return std::nullopt;
    auto Place = ptrdiff_t(Draw() % Running.size());
    return Running.extract(std::next(Running.begin(), Place)).mapped();
  }

  std::map<TestId, TestRun> Running;
  size_t MostAtOnce = 0, LastChecks = 0;

private:
  std::mt19937 Draw;
};

class ParallelBuildsTest : public testing::TestWithParam<unsigned> {
protected:
  ParallelBuildsTest() {
    auto Owned = std::make_unique<ShuffledBuilds>(GetParam());
    Inner = Owned.get();
    Pool = withParallelBuilds(std::move(Owned));
    // Shows it that workers are idle.
    EXPECT_FALSE(cantFail(Pool->wait(0)));
  }

  /// The first build is the reference. The second must differ from it, and the
  /// others agree.
  void start(TestId Id, const Words &Builds) {
    TestRequest Request;
    for (const std::string &Does : drop_begin(Builds))
      Request.Checks.push_back({.Wants = Request.Checks.empty()
                                             ? Expect::OtherOutput
                                             : Expect::SameBehaviour,
                                .What = {{Does}},
                                .Reference = {{Builds.front()}}});
    cantFail(Pool->start(Id, nullptr, Request));
  }
  TestRun next() {
    return cantFail(Pool->wait(1)).value_or(TestRun{0, TestRun::NotStarted});
  }
  TestRun run(const Words &Builds) {
    start(1, Builds);
    return next();
  }

  ShuffledBuilds *Inner;
  std::unique_ptr<Workers> Pool;
};

} // namespace

TEST_P(ParallelBuildsTest, FillsIdleWorkersAndNoMore) {
  EXPECT_TRUE(run({"1", "2", "1", "1", "1"}).passed());
  EXPECT_EQ(Inner->MostAtOnce, 3U);
}

TEST_P(ParallelBuildsTest, TheFirstFailureInOrderDecides) {
  TestRun Run = run({"1", "2", "3", "hang"});
  EXPECT_EQ(Run.How, TestRun::Exited);
  EXPECT_EQ(Run.FailedCheck, 1U);
  EXPECT_EQ(Run.Compiled, true);
  Run = run({"error", "hang", "1"});
  EXPECT_EQ(Run.FailedCheck, 0U);
  EXPECT_EQ(Run.Compiled, false);
  EXPECT_EQ(run({"1", "hang", "error"}).How, TestRun::TimedOut);
  EXPECT_TRUE(run({"1", "2", "1"}).passed());
}

TEST_P(ParallelBuildsTest, EachTestReturnsOnce) {
  start(1, {"1", "2", "1", "1"});
  start(2, {"1", "2", "1"});
  start(3, {"1", "1", "1"});
  Pool->cancel(2);
  std::map<TestId, TestRun> Ended;
  for (int Left = 3; Left; --Left) {
    TestRun Run = next();
    Ended[Run.Id] = Run;
  }
  EXPECT_TRUE(Ended.at(1).passed());
  EXPECT_EQ(Ended.at(2).How, TestRun::Cancelled);
  EXPECT_EQ(Ended.at(3).FailedCheck, 0U);
  EXPECT_FALSE(cantFail(Pool->wait(1)));
  EXPECT_TRUE(Inner->Running.empty());
}

TEST_P(ParallelBuildsTest, TestsStayWholeWhileWorkersAreBusy) {
  for (TestId Id : {1, 2, 3})
    start(Id, {"1", "2", "1"});
  EXPECT_EQ(Inner->LastChecks, 1U);
  next();
  start(4, {"1", "2", "1"});
  EXPECT_EQ(Inner->LastChecks, 2U);
}

INSTANTIATE_TEST_SUITE_P(Seeds, ParallelBuildsTest, testing::Range(0U, 6U));
