#include "runtime/search/published/ListSearch.h"
#include "gtest/gtest.h"
#include <random>

using namespace pma;

namespace {

struct SerialOracle final : Oracle {
  explicit SerialOracle(std::function<bool(const Subset &)> Passes)
      : Passes(std::move(Passes)) {}
  std::optional<Subset> firstPassing(Questions Next, Failures Failed) override {
    while (std::optional<Subset> T = Next()) {
      Asked.push_back(*T);
      if (Passes(*T))
        return T;
      Failed(*T);
    }
    return std::nullopt;
  }
  std::function<bool(const Subset &)> Passes;
  std::vector<Subset> Asked;
};

} // namespace

static std::string spell(llvm::ArrayRef<Subset> Subsets) {
  std::string Text;
  for (const Subset &S : Subsets) {
    Text += Text.empty() ? "" : " ";
    for (unsigned I : S.set_bits())
      Text += char('1' + I);
  }
  return Text;
}

// The worked example of Tao and Xue: eight elements, of which 1 and 8 matter.
static bool holdsBothEnds(const Subset &S) { return S[0] && S[7]; }

TEST(DDMin, AsksThePapersQuestions) {
  SerialOracle Test(holdsBothEnds);
  EXPECT_EQ(spell(ddmin(Subset(8, true), Test)), "18");
  EXPECT_EQ(spell(Test.Asked),
            "1234 5678 12 34 56 78 345678 125678 12 56 78 5678 1278 12 "
            "78 1 2 7 8 278 178 1 7 8 78 18 1 8");
}

TEST(PMA, SkipsWhatThePaperSkips) {
  std::vector<double> Draws{.66, .41, .17, .81, .85, .66, .21, .49, .81, .72,
                            .93, .73, .23, .44, .67, .21, .24, .92, .79, .97};
  SerialOracle Inner(holdsBothEnds);
  std::vector<size_t> Skipped;
  size_t Drawn = 0;
  int M = 0;
  PMAOracle Test(
      Inner, M, [&] { return Draws.at(Drawn++); },
      [&](const Subset &) {
        Skipped.push_back(Skipped.size() + Inner.Asked.size() + 1);
      });
  EXPECT_EQ(spell(ddmin(Subset(8, true), Test)), "18");
  EXPECT_EQ(Skipped, (std::vector<size_t>{4, 5, 10, 11, 12, 14, 15, 17, 18, 19,
                                          22, 23, 24, 25, 27, 28}));
  EXPECT_EQ(Inner.Asked.size(), 12U);
  EXPECT_EQ(Drawn, Draws.size());
  EXPECT_EQ(M, 4);
}

TEST(PMA, LosesConfidenceWhenASubsetOfAFailurePasses) {
  SerialOracle Inner([](const Subset &S) { return S.count() == 1 || S.all(); });
  int M = 0;
  PMAOracle Test(Inner, M, [] { return 0.99; }, [](const Subset &) {});
  EXPECT_EQ(spell(ddmin(Subset(4, true), Test)), "1");
  EXPECT_EQ(M, -1);
}

TEST(DDMin, EndsOneMinimal) {
  for (unsigned Seed = 0; Seed < 100; ++Seed) {
    std::mt19937 Random(Seed);
    std::vector<bool> Table(1 << 10);
    for (size_t I = 1; I < Table.size(); ++I)
      Table[I] = Random() % 4 == 0;
    SerialOracle Test(
        [&](const Subset &S) { return S.all() || Table[S.getData()[0]]; });
    Subset Kept = ddmin(Subset(10, true), Test);
    EXPECT_TRUE(Test.Passes(Kept));
    for (unsigned I : Kept.set_bits())
      EXPECT_FALSE(Test.Passes(Subset(Kept).reset(I))) << Seed;
  }
}

TEST(Chisel, TriesEachDeletionOnce) {
  Subset Kept(8, true);
  std::vector<Subset> Deletions;
  SerialOracle Test([&](const Subset &S) {
    Subset Deleted = Subset(Kept).reset(S);
    EXPECT_FALSE(llvm::is_contained(Deletions, Deleted)) << spell(Deleted);
    Deletions.push_back(Deleted);
    if (holdsBothEnds(S))
      Kept = S;
    return holdsBothEnds(S);
  });
  EXPECT_EQ(spell(chisel(Kept, Test)), "18");
}

TEST(ProbDD, UpdatesBeliefsAsPublished) {
  Necessity Beliefs(4, 0.25, {});
  Subset All(4, true);
  EXPECT_EQ(Beliefs.next(All), Subset(4));
  Beliefs.failed(All, Subset(4));
  EXPECT_NEAR(Beliefs[0], 0.3657, 1e-4);
  Subset LastTwo = Subset(All).reset(0, 2);
  EXPECT_EQ(Beliefs.next(All), LastTwo);
  Beliefs.failed(All, LastTwo);
  EXPECT_NEAR(Beliefs[0], 0.6119, 1e-4);
}

TEST(ListSearch, AllFindWhatAMonotoneTestNeeds) {
  for (unsigned Seed = 0; Seed < 40; ++Seed) {
    std::mt19937 Random(Seed);
    Subset All(1 + Random() % 60, true), Needed(All.size());
    std::vector<double> Weights;
    for (unsigned I = 0; I < All.size(); ++I) {
      Needed[I] = Random() % 8 == 0;
      Weights.push_back(double(1 + Random() % 50));
    }
    SerialOracle Test([&](const Subset &S) { return !Needed.test(S); });
    EXPECT_EQ(chisel(All, Test), Needed) << Seed;
    EXPECT_EQ(probdd(All, Test, {}), Needed) << Seed;
    EXPECT_EQ(probdd(All, Test, Weights), Needed) << Seed;
  }
}
