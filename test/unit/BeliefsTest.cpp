#include "runtime/search/auto/Beliefs.h"
#include "gtest/gtest.h"

using namespace llvm;
using namespace pma;

constexpr Pass Kind = Pass::Statements;
constexpr Member Fresh{1, 0.1, Member::Fresh}, Dead{2, 0.1, Member::Dead};

static Beliefs about(uint32_t Tokens) {
  Beliefs B;
  B.setSize(Tokens);
  return B;
}

TEST(Beliefs, OddsFollowVerdictsButNotTheScreen) {
  Beliefs B = about(100);
  double Prior = B.odds(Kind);
  B.failed(Fresh, Kind, B.now(), Basis::Screened, 1);
  EXPECT_EQ(B.odds(Kind), Prior);
  B.failed(Fresh, Kind, B.now(), Basis::Tested, 1);
  double Lowered = B.odds(Kind);
  EXPECT_LT(Lowered, Prior);
  EXPECT_DOUBLE_EQ(B.odds(Pass::Values), infoOf(Pass::Values).Odds);
  B.succeeded(Fresh, Kind);
  EXPECT_GT(B.odds(Kind), Lowered);
}

TEST(Beliefs, AFailureWaitsForTheSweepUntilMuchHasGone) {
  Beliefs B = about(100);
  Moment When = B.now();
  B.advance(80, {});
  EXPECT_LT(B.retryChance(Kind, When, 1), Beliefs::SweepChance);
  EXPECT_GT(B.retryChance(Kind, When, 1, /*Share=*/0.5), Beliefs::SweepChance);
  B.advance(60, {});
  EXPECT_GT(B.retryChance(Kind, When, 1), Beliefs::SweepChance);
  EXPECT_LT(B.retryChance(Kind, When, 2), B.retryChance(Kind, When, 1));
}

TEST(Beliefs, ARetryThatPassesLowersTheConfidence) {
  Beliefs B;
  double Before = B.confidence(Kind);
  B.succeeded({1, 0.1, Member::Retry}, Kind);
  EXPECT_LT(B.confidence(Kind), Before);
}

TEST(Beliefs, OnlyTheTestKeepsDeadCodeForGood) {
  Beliefs Screened = about(100), Tested = about(100);
  Screened.failed(Dead, Kind, Screened.now(), Basis::Screened, 1);
  Tested.failed(Dead, Kind, Tested.now(), Basis::Tested, 1);
  EXPECT_TRUE(Screened.isHeld(Dead.Key));
  for (Beliefs *B : {&Screened, &Tested})
    B->advance(40, {});
  EXPECT_FALSE(Screened.isHeld(Dead.Key) ||
               Screened.failureOf(Dead.Key)->Pinned);
  EXPECT_TRUE(Tested.failureOf(Dead.Key)->Pinned);
}

TEST(Beliefs, ForgivesOnlyWhatNoTestHasShown) {
  Beliefs B = about(100);
  B.failed(Fresh, Kind, B.now(), Basis::Skipped, 1);
  B.failed({3, 0.1, Member::Fresh}, Kind, B.now(), Basis::Tested, 1);
  B.forgive(0);
  EXPECT_FALSE(B.failureOf(Fresh.Key));
  EXPECT_TRUE(B.failureOf(3));
}

TEST(Beliefs, AnErrorLastsAsLongAsTheTokensAroundIt) {
  Beliefs B = about(100);
  B.failed(Fresh, Kind, B.now(), Basis::Screened, 1);
  B.obstruct(Fresh.Key, {1, 3});
  B.advance(99, {NoToken, 0, 1, 2});
  EXPECT_EQ(B.recovery(*B.failureOf(Fresh.Key)), 0);
  B.advance(98, {0, NoToken, 1});
  EXPECT_GT(B.recovery(*B.failureOf(Fresh.Key)), 0);
}

TEST(Beliefs, CalibrationFollowsVerdictsWithinBounds) {
  Beliefs Lucky, Unlucky;
  for (unsigned I = 0; I < 1000; ++I) {
    Lucky.calibrate(Fresh, /*Passed=*/true);
    Unlucky.calibrate(Fresh, /*Passed=*/false);
  }
  EXPECT_NEAR(Lucky.calibrated(0.5, false), 8.0 / 9, 1e-9);
  EXPECT_NEAR(Unlucky.calibrated(0.5, false), 0.15 / 1.15, 1e-9);
  EXPECT_EQ(Lucky.calibrated(0.5, /*IsFreeing=*/true), 0.5);
}

TEST(Backlog, DoubtsRidersOnlyAfterSurprisingFailures) {
  Backlog Likely, LongShots;
  for (unsigned I = 0; I < 2; ++I) {
    Likely.planFailed({.Members = {Fresh}, .Chance = 0.9}, 10,
                      /*HadRiders=*/true);
    LongShots.planFailed({.Members = {Fresh}, .Chance = 0.1}, 10,
                         /*HadRiders=*/true);
  }
  EXPECT_TRUE(Likely.DoubtRiders);
  EXPECT_FALSE(LongShots.DoubtRiders);
  Likely.planPassed({.Riders = {Dead}, .Members = {Fresh}});
  EXPECT_FALSE(Likely.DoubtRiders);
}
