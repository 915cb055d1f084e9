#include "runtime/search/auto/Frontier.h"
#include "test/unit/Toy.h"

using namespace llvm;
using namespace pma;

namespace {

/// v1 needs v0, v3 needs v1, and nothing needs v2.
struct Planning : testing::Test {
  Planning() { Front.parse(); }
  Plan next(ArrayRef<const Plan *> InFlight = {}) {
    return Front.Plans->next(InFlight, 0, /*Sweep=*/false).value_or(Plan());
  }
  /// The first token of each of \p Members.
  std::string namesIn(ArrayRef<Member> Members) {
    std::string Names;
    for (UnitIndex U : Front.Plans->unitsOf(Members))
      Names += Front.Current.program()
                   .text(Front.Current.units()[U].extent())
                   .take_front(2);
    return Names;
  }
  Member lineAt(UnitIndex Line, float Risk) {
    return {Front.Current.keyOf(Line), Risk, Member::Fresh};
  }

  Toy T{"v0 = 1 ;\nv1 = 1 + v0 ;\nv2 = 1 ;\nv3 = 1 + v1 ;\n"};
  Screen Screening{T.S};
  Frontier Front{T.S, Screening};
};

} // namespace

TEST_F(Planning, StartsWithASliceThatHasUsersFirst) {
  Plan P = next();
  EXPECT_TRUE(P.isWholeSlice());
  EXPECT_EQ(namesIn(P.Members), "v3v2v1v0");
}

TEST_F(Planning, HalvesAFailedSlice) {
  Front.blame(next(), Basis::Tested);
  Plan Half = next();
  EXPECT_EQ(namesIn(Half.Members), "v3v2");
  EXPECT_EQ(namesIn(Half.Rest), "v1v0");
}

TEST_F(Planning, KeepsAliveWhatANeededUnitNeeds) {
  Plan P = next();
  Front.Plans->blame(P.Members.front(), P.When, Basis::Tested);
  Front.Learned.LeastChance = HUGE_VAL;
  Front.Learned.SlicesPass = true;
  T.S.Options.Disabled.set(size_t(Mechanism::Merging));
  EXPECT_EQ(namesIn(next().Members), "v2");
}

TEST_F(Planning, KeepsClearOfWhatIsInFlight) {
  Plan First = next();
  EXPECT_TRUE(next(&First).Members.empty());
}

TEST_F(Planning, BlamesAMemberWithMostOfTheRiskWithoutATest) {
  Front.Plans->suspect({lineAt(2, 0.01), lineAt(3, 2)}, {}, Basis::Tested);
  EXPECT_TRUE(Front.Learned.Groups.empty());
  EXPECT_FALSE(Front.Learned.failureOf(Front.Current.keyOf(2)));
  const Failure *Blamed = Front.Learned.failureOf(Front.Current.keyOf(3));
  ASSERT_TRUE(Blamed);
  // So the sweep must still test it.
  EXPECT_FALSE(Blamed->TestedAt);
}

TEST_F(Planning, BisectsMembersOfEqualRisk) {
  Front.Plans->suspect({lineAt(2, 1), lineAt(3, 1)}, {}, Basis::Tested);
  EXPECT_EQ(Front.Learned.Groups.size(), 1U);
  EXPECT_FALSE(Front.Learned.failureOf(Front.Current.keyOf(3)));
}

TEST_F(Planning, TestsRidersAloneOnceTheyAreDoubted) {
  Front.Learned.Riders = {lineAt(2, 1)};
  EXPECT_EQ(namesIn(next().Riders), "v2");
  Front.Learned.DoubtRiders = true;
  Plan Alone = next();
  EXPECT_TRUE(Alone.Merges);
  EXPECT_EQ(namesIn(Alone.Members), "v2");
}

TEST_F(Planning, BlamesNoMemberForRidersThatWereValidOnlyInCompany) {
  Member Needed{Front.Current.keyOf(1), 0, Member::Dead};
  Front.Learned.Riders = {Needed};
  auto Propose = [&](UnitIndex Line) {
    return Front.propose({.Riders = {Needed},
                          .Members = {lineAt(Line, 1)},
                          .When = Front.Learned.now()});
  };
  // v3 is the only user of v1.
  std::optional<Proposal> WithUser = Propose(3);
  ASSERT_TRUE(WithUser);
  EXPECT_EQ(WithUser->Screened, Validity::Valid);
  std::optional<Proposal> Innocent = Propose(2);
  ASSERT_TRUE(Innocent);
  EXPECT_EQ(namesIn(Innocent->What.Members), "v2");
  EXPECT_EQ(namesIn(Innocent->What.Riders), "");
}
