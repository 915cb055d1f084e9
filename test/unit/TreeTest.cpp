#include "test/unit/ToySearch.h"

using namespace llvm;
using namespace pma;

namespace {

struct Growing : ToySearch {
  Growing() : ToySearch("v0 = 1 ;\nv1 = 1 ;\nv2 = 1 ;\nv3 = 1 ;\nv4 = 1 ;\n") {}

  /// A child of the tip that deletes the lines \p Names.
  NodeRef child(ArrayRef<StringRef> Names, double Chance) {
    Offer O{{position().At, {}}};
    for (StringRef Name : Names)
      O.What.Members.push_back(line(Name, Chance));
    EXPECT_TRUE(By->prepare(O));
    return Texts.add(Texts.tip(), std::move(O), *By);
  }
  NodeRef started(ArrayRef<StringRef> Names, double Chance = 0.5) {
    NodeRef N = child(Names, Chance);
    Texts.startTest(N);
    return N;
  }
  void finish(const NodeRef &N) {
    std::optional<TestOutcome> Outcome =
        T.S.tests().outcomeOf(N->Test.value_or(0));
    ASSERT_TRUE(Outcome);
    Texts.learn(std::move(*Outcome));
  }
  std::string best() const { return T.S.best()->file(0).str(); }

  std::unique_ptr<Strategy> By = makeBest(Tools);
};

} // namespace

TEST_F(Growing, APassProvesItsAssumedAncestors) {
  Texts.assume(child({"v0"}, 0.9));
  EXPECT_EQ(T.S.bestTokens(), 20U);
  finish(started({"v1"}));
  EXPECT_EQ(best(), "v2 = 1 ;\nv3 = 1 ;\nv4 = 1 ;\n");
  EXPECT_EQ(Texts.tip(), Texts.root());
  EXPECT_EQ(T.S.Stats.Tests, 1U);
}

TEST_F(Growing, AFailureBelowARefutedNodeIsForgotten) {
  Passes = [](const Program &P) { return P.text().contains("v0"); };
  const NodeRef Assumed = child({"v0"}, 0.8);
  Texts.assume(Assumed);
  finish(started({"v1"}));
  EXPECT_NEAR(Assumed->Chance, 0.4 / 0.6, 1e-6);
  EXPECT_TRUE(hasFailed("v1"));
  Texts.startTest(Assumed);
  finish(Assumed);
  EXPECT_EQ(Texts.tip(), Texts.root());
  EXPECT_TRUE(hasFailed("v0"));
  EXPECT_FALSE(hasFailed("v1"));
}

TEST_F(Growing, ASmallLateSuccessWaitsToBeRebased) {
  const NodeRef First = started({"v0"}), Late = started({"v1"});
  finish(First);
  finish(Late);
  EXPECT_EQ(Texts.root(), First);
  EXPECT_TRUE(Tools.Learned.Passed.contains(line("v1").Key));
}

TEST_F(Growing, ALargeLateSuccessReplacesTheRoot) {
  const NodeRef First = started({"v0"}), Late = started({"v1", "v2", "v3"});
  finish(First);
  finish(Late);
  EXPECT_EQ(best(), "v0 = 1 ;\nv4 = 1 ;\n");
  EXPECT_TRUE(Tools.Learned.Passed.contains(line("v0").Key));
}
