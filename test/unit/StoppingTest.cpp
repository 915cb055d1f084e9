//===- StoppingTest.cpp - Stops and cut-offs at any moment ----------------===//

#include "test/unit/Toy.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace llvm;
using namespace pma;

namespace {

/// Stops the session at a success, as a checkpoint does that then fails.
struct Stopper final : Observer {
  Error improved(const Tokens &) override {
    IsStopping |= --SuccessesLeft == 0;
    return Error::success();
  }
  bool shouldStop() override { return IsStopping; }

  int SuccessesLeft = 0;
  bool IsStopping = false;
};

/// Each test takes the seconds that SecondsOf gives, or is cut off.
struct SlowWorkers final : Workers {
  unsigned slots() const override { return 2; }
  Error start(TestId Id, std::shared_ptr<const Program> Candidate,
              TestRequest Request) override {
    const double Seconds = SecondsOf(*Candidate);
    Running.push_back(
        {.Id = Id,
         .How = Seconds > Request.Seconds ? TestRun::TimedOut : TestRun::Exited,
         .Code = !Candidate->text().contains("bug ="),
         .Seconds = std::min(Seconds, Request.Seconds),
         .CPUSeconds = std::min(Seconds, Request.Seconds)});
    return Error::success();
  }
  void cancel(TestId) override {}
  Expected<std::optional<TestRun>> wait(double) override {
    TestRun Run = Running.front();
    Running.pop_front();
    return Run;
  }

  std::function<double(const Program &)> SecondsOf;
  std::deque<TestRun> Running;
};

} // namespace

TEST(Stopping, ASearchStopsAtAnySuccessAndStartsAgain) {
  for (unsigned Seed = 0; Seed < 100; ++Seed) {
    SCOPED_TRACE(Seed);
    std::mt19937 Random(Seed);
    const Program Original(randomToy(Random, 200));
    // So many lines are needed that there are many steps.
    auto Passes = [](const Program &P) {
      return ToyParser::errorsOf(P).empty() && P.text().count("7 =") == 20;
    };
    FakeWorkers Pool(Passes, /*Slots=*/16, Seed);
    ToyParser Parser;
    Stopper Watcher;
    Watcher.SuccessesLeft = int(1 + Seed % 4);
    Session S(Pool, Parser, Watcher, toyOptions(Seed), Original);
    S.tests().assumePassed(1);
    reduce(S);
    ASSERT_TRUE(std::exchange(Watcher.IsStopping, false));
    S.goBack(std::make_shared<Program>(Original));
    reduce(S);
    EXPECT_EQ(toString(S.takeError()), "");
    EXPECT_EQ(S.bestTokens(), 20U * 4);
  }
}

TEST(Stopping, ToGoBackFromTheSizeToStopAtEndsAllTests) {
  struct SizeWatcher final : Observer {
    bool shouldStop() override { return Watched->bestTokens() < 2; }
    const Session *Watched = nullptr;
  } Watcher;
  FakeWorkers Pool([](const Program &) { return true; }, /*Slots=*/3, 0);
  FrontEnd Parser;
  const auto Original = std::make_shared<Program>("x y z");
  Session S(Pool, Parser, Watcher, {}, *Original);
  Watcher.Watched = &S;
  const Trial Small{std::make_shared<Program>("x")};
  ASSERT_TRUE(S.tests().passes(Small));
  S.tests().submit({std::make_shared<Program>("y z")});
  S.keep(Small, Tokens(*Small.Text));
  ASSERT_TRUE(S.hasEnded());
  S.goBack(Original);
  const TestId Id = S.tests().submit({std::make_shared<Program>("x y")});
  EXPECT_FALSE(S.tests().outcomeOf(Id - 1));
  EXPECT_TRUE(S.tests().outcomeOf(Id));
}

TEST(Stopping, ARunThatAStopHasOrphanedIsPassedOver) {
  for (unsigned Seed = 0; Seed < 8; ++Seed) {
    FakeWorkers Pool([](const Program &) { return true; }, /*Slots=*/3, Seed);
    FrontEnd Parser;
    Stopper Watcher;
    Session S(Pool, Parser, Watcher, {}, Program("x y"));
    Watcher.IsStopping = true;
    EXPECT_FALSE(S.tests().profile(Program("probes")));
    EXPECT_FALSE(S.examine(*S.best()));
    Watcher.IsStopping = false;
    const TestId Id = S.tests().submit({std::make_shared<Program>("x")});
    std::optional<TestOutcome> O = S.tests().next();
    EXPECT_TRUE(O && O->Id == Id && O->Result == Verdict::Interesting);
  }
}

TEST(Stopping, AParseThatWasGivenUpSaysNothingOfTheText) {
  const std::string Self = sys::fs::getMainExecutable("", nullptr);
  bool IsStopping = true;
  std::string Notices;
  std::unique_ptr<FrontEnd> Parser =
      makeResidentFrontEnd({{{sys::path::parent_path(Self).str() +
                                  "/../../libexec/pma-reduce/pma-parser",
                              {{"a.c", {"-xc"}}}}},
                            [&](const Twine &Text) { Notices += Text.str(); },
                            [&] { return IsStopping; }});
  const Program Text("int a, b;");
  EXPECT_FALSE(Parser->analyze(Tokens(Text), passesUpTo(Coarse), {}).HasAST);
  IsStopping = false;
  EXPECT_TRUE(Parser->analyze(Tokens(Text), passesUpTo(Coarse), {}).HasAST);
  EXPECT_EQ(Notices, "");
}

TEST(Stopping, OnlyWhatOutlastsItsFullTimeIsLeft) {
  for (unsigned Seed = 0; Seed < 20; ++Seed) {
    SCOPED_TRACE(Seed);
    std::mt19937 Random(Seed);
    SlowWorkers Pool;
    Pool.SecondsOf = [](const Program &P) {
      return !P.text().contains("ends =")   ? HUGE_VAL
             : P.text().contains("quick =") ? 0.01
                                            : 200;
    };
    ToyParser Parser;
    Observer Watcher;
    Session S(Pool, Parser, Watcher, toyOptions(Seed),
              Program("quick = 1 ;\nends = 1 ;\n" + randomToy(Random, 30) +
                      "bug = 1 ;\n"));
    S.tests().assumePassed(0.01);
    reduce(S);
    EXPECT_EQ(S.best()->file(0), "ends = 1 ;\nbug = 1 ;\n");
    EXPECT_GE(S.Stats.LeftUnending, 1U);
  }
}
