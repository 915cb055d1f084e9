#include "test/unit/Fakes.h"

using namespace llvm;
using namespace pma;

namespace {

/// Ends each test as it is told to, and notes the time that it was allowed.
struct ScriptedWorkers final : Workers {
  unsigned slots() const override { return 1; }
  Error start(TestId Id, std::shared_ptr<const Program>,
              TestRequest Request) override {
    Next.Id = Id;
    Allowed = Request.Seconds;
    return Error::success();
  }
  void cancel(TestId) override {}
  Expected<std::optional<TestRun>> wait(double) override { return Next; }

  TestRun Next;
  double Allowed = 0;
};

/// A session whose test has passed in one second.
struct Timed {
  Timed() { S.tests().assumePassed(1); }
  void run(TestRun Ending) {
    Pool.Next = std::move(Ending);
    S.tests().passes(
        {std::make_shared<Program>(std::to_string(S.Stats.Tests))});
  }

  ScriptedWorkers Pool;
  FrontEnd Parser;
  Observer Watcher;
  Session S{Pool, Parser, Watcher, {}, Program("x")};
};

} // namespace

TEST(Tester, CutOffYieldsToASlowMachineMoreThanToALoop) {
  Timed Starved, Looping;
  for (unsigned I = 0; I < 4; ++I) {
    Starved.run({.How = TestRun::TimedOut, .Seconds = 2, .CPUSeconds = 0.5});
    Looping.run({.How = TestRun::TimedOut, .Seconds = 2, .CPUSeconds = 2});
  }
  EXPECT_GT(Starved.Pool.Allowed, 7);
  EXPECT_GT(Looping.Pool.Allowed, 2.3);
  EXPECT_LT(Looping.Pool.Allowed, 3.5);
}

TEST(Tester, ASecondTestOfATextConfirmsOrOverturnsTheFirst) {
  Timed T;
  const Trial Same{std::make_shared<Program>("y")};
  auto Repeat = [&](int Code) {
    T.Pool.Next = {.Code = Code};
    T.S.tests().submitAgain(Same);
    T.S.tests().next();
  };
  Repeat(0);
  EXPECT_TRUE(T.S.tests().passes(Same));
  EXPECT_FALSE(T.S.tests().hasPassedTwice(*Same.Text))
      << "the cache is no test";
  Repeat(0);
  EXPECT_TRUE(T.S.tests().hasPassedTwice(*Same.Text));
  EXPECT_FALSE(T.S.tests().hasPassedTwice(*T.S.best()));
  Repeat(1);
  EXPECT_FALSE(T.S.tests().hasPassedTwice(*Same.Text));
  EXPECT_FALSE(T.S.tests().passes(Same));
}

TEST(Tester, KeepsTheVerdictsThatComeWhileItWaitsForAnother) {
  auto TrialOf = [](StringRef Text) {
    return Trial{std::make_shared<Program>(Text)};
  };
  for (unsigned Seed = 0; Seed < 20; ++Seed) {
    SCOPED_TRACE(Seed);
    FakeWorkers Pool([](const Program &P) { return P.text().contains("x"); },
                     /*Slots=*/4, Seed);
    FrontEnd Parser;
    Observer Watcher;
    Session S(Pool, Parser, Watcher, {}, Program("x y z"));
    std::map<TestId, Verdict> Wanted, Found;
    Wanted[S.tests().submit(TrialOf("x y"))] = Verdict::Interesting;
    Wanted[S.tests().submit(TrialOf("y z"))] = Verdict::Uninteresting;
    std::optional<TestRun> Check = S.examine(*S.best());
    EXPECT_TRUE(Check && Check->passed());
    EXPECT_FALSE(S.tests().passes(TrialOf("")));
    for (unsigned Left = 2; Left; --Left)
      if (std::optional<TestOutcome> O = S.tests().next())
        Found[O->Id] = O->Result;
    EXPECT_EQ(Found, Wanted);
  }
}
