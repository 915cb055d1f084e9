#include "runtime/search/auto/Screen.h"
#include "test/unit/Toy.h"
#include "llvm/ADT/Sequence.h"

using namespace llvm;
using namespace pma;

namespace {

struct Screening : testing::Test {
  Screening() { Current.refresh(T.S, passesUpTo(Last)); }
  void refuse(unsigned Times) {
    while (Times--)
      It.audited(/*Passed=*/false);
  }

  Toy T{"v0 = 1 ;\nv1 = 1 + v0 ;\n"};
  Stage Current{T.S.best()};
  Screen It{T.S};
  const UnitIndex Needed = 0, Unused = 1;
};

} // namespace

TEST_F(Screening, PlacesErrorsInTheCurrentText) {
  EXPECT_EQ(It.ask(Current, Unused), Validity::Valid);
  Diagnosis Found = It.diagnose(Current, Needed);
  ASSERT_EQ(Found.Errors.size(), 1U);
  EXPECT_EQ(Found.Errors[0].Place, Current.program().text().rfind("v0"));
}

TEST_F(Screening, ParsesOnlyIfThatCostsLessThanItSaves) {
  EXPECT_EQ(It.check(Current, Needed), Validity::Invalid);
  T.S.Options.Deterministic = false;
  It.timed(100 * T.S.testCost(), Current.program().bytes());
  EXPECT_EQ(It.check(Current, Needed), Validity::Unknown);
  EXPECT_EQ(T.Parser.Parses, 1U);
}

TEST_F(Screening, LearnsWhichPassesAreInvalid) {
  for (unsigned I = 0; I < 100; ++I)
    It.learn(Pass::Operands, /*WasValid=*/false);
  EXPECT_LT(It.validity(Pass::Operands), 0.05);
  EXPECT_GT(It.validity(Pass::Operands), 0);
  EXPECT_GT(It.validity(Pass::Values), 0.5);
}

TEST_F(Screening, OnceConvincedAuditsEachKindOfErrorOnce) {
  Diagnosis Found = It.diagnose(Current, Needed),
            Other{Validity::Invalid, {{.Kind = 2}}};
  EXPECT_TRUE(It.wantsAudit(Found));
  refuse(5);
  EXPECT_TRUE(It.wantsAudit(Found));
  refuse(1);
  EXPECT_FALSE(It.wantsAudit(Found));
  EXPECT_TRUE(It.wantsAudit(Other));
  EXPECT_FALSE(It.wantsAudit(Other));
}

TEST_F(Screening, LosesTrustWhenInvalidCodePasses) {
  auto TimesTrusted = [&] {
    return count_if(seq(100), [&](int) { return It.isTrusted(); });
  };
  EXPECT_GT(TimesTrusted(), 90);
  It.audited(/*Passed=*/true);
  It.audited(/*Passed=*/true);
  refuse(6);
  EXPECT_LT(TimesTrusted(), 10);
  EXPECT_FALSE(It.isConvinced());
}
