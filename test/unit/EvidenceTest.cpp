#include "test/unit/ToySearch.h"

using namespace llvm;
using namespace pma;
using Learning = ToySearch;

TEST_F(Learning, KeysAndLabelsOutlastEdits) {
  ParsedText Next = text().after(line("v2").Unit);
  Tools.Supply.parse(Next);
  EXPECT_EQ(Next.find(line("v2").Key), NoUnit);
  const UnitIndex Last = Next.find(line("v3").Key);
  ASSERT_NE(Last, NoUnit);
  EXPECT_EQ(Next.program().text(Next.units()[Last].extent()), "v3 = 1 + v1 ;");
  // Of the lines v1 and v2, the six tokens of v1 are left.
  EXPECT_EQ(Next.tokensIn(text().labelsOf({4, 14})), (Span{4, 10}));
}

TEST_F(Learning, AFailedGroupBlamesItsLeastLikelyMemberMost) {
  Tools.Learned.failed({line("v2", 0.95), line("v3", 0.2)},
                       Texts.tip()->Here->When);
  // By Bayes' rule, its odds are multiplied by the chance that the other fails.
  EXPECT_NEAR(Tools.Learned.doubtFromGroups(line("v2").Key), -std::log(0.8),
              1e-5);
  EXPECT_NEAR(Tools.Learned.doubtFromGroups(line("v3").Key), -std::log(0.05),
              1e-5);
  EXPECT_FALSE(hasFailed("v3"));
}

TEST_F(Learning, ForgetsTheTestsVerdictsButNotTheParsers) {
  const Moment When = Texts.tip()->Here->When;
  Tools.Learned.failed(line("v2"), When);
  Tools.Learned.failed(line("v0").Key, {Failure::Invalid, When});
  Tools.Learned.failed({line("v1"), line("v3")}, When);
  Tools.Learned.forget(When);
  EXPECT_EQ(Tools.Learned.doubtFromGroups(line("v3").Key), 0);
  EXPECT_FALSE(hasFailed("v2"));
  EXPECT_TRUE(hasFailed("v0"));
}

TEST_F(Learning, SkipsADeletionThatHoldsAFailedOne) {
  const Member Line = line("v3"), Operand = line("+ v1");
  Tools.Learned.hold(Line.Key, Texts.tip()->Here->When);
  auto IsSkipped = [&] {
    return find_if(position().At->ranked(),
                   [&](const Prospect &P) { return P.Unit == Line.Unit; })
        ->IsSkipped;
  };
  EXPECT_FALSE(IsSkipped());
  Tools.Learned.lostTheBug(text(), Operand, Texts.tip()->Here->When);
  EXPECT_TRUE(IsSkipped());
}

TEST(Model, FollowsTheVerdictsOfAPassMoreThanThoseOfOthers) {
  Member M{.Kind = Pass::Values};
  M.Traits[Feature::Always] = 1;
  Model Fresh(Model::Passes), Taught(Model::Passes);
  for (unsigned I = 0; I < 200; ++I)
    Taught.learn(M, /*Holds=*/false);
  auto Fall = [&](Pass Kind) {
    return Fresh.predict(Kind, M.Traits) / Taught.predict(Kind, M.Traits);
  };
  EXPECT_LT(Taught.predict(Pass::Values, M.Traits), 0.1);
  EXPECT_GT(Fall(Pass::Operands), 1);
  EXPECT_GT(Fall(Pass::Values), 2 * Fall(Pass::Operands));
}
