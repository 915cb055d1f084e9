#include "runtime/search/evidence/History.h"
#include "llvm/ADT/STLExtras.h"
#include "gtest/gtest.h"
#include <random>
#include <set>

using namespace pma;

TEST(History, AgreesWithAPlainSubsetScan) {
  constexpr uint32_t Size = 80;
  size_t Hits = 0, Misses = 0;
  for (unsigned Seed = 0; Seed < 50; ++Seed) {
    std::mt19937 Random(Seed);
    History Index;
    std::vector<std::set<uint32_t>> Plain;
    for (uint32_t Step = 1; Step < 100; ++Step) {
      llvm::SmallVector<Span, 2> Spans;
      std::set<uint32_t> Deleted;
      for (unsigned Count = 1 + Random() % 3; Count--;) {
        uint32_t Begin = Random() % Size;
        uint32_t End = std::min<uint32_t>(
            Size, Begin + 1 + Random() % (Step % 2 ? 3 : 20));
        Spans.push_back({Begin, End});
        for (uint32_t I = Begin; I < End; ++I)
          Deleted.insert(I);
      }
      size_t Latest = 0;
      for (auto [I, Failed] : llvm::enumerate(Plain))
        if (std::ranges::includes(Deleted, Failed))
          Latest = I + 1;
      ASSERT_EQ(Index.evidenceAgainst(Deletion(Spans)).value_or(Moment()).Text,
                Latest)
          << Seed;
      ++(Latest ? Hits : Misses);
      Index.recordFailure(Deletion(Spans), {Step, 0});
      Plain.push_back(Deleted);
    }
  }
  EXPECT_GT(Hits, 500U);
  EXPECT_GT(Misses, 500U);
}

TEST(History, SpreadsAFailureOverItsTokens) {
  History Index;
  EXPECT_EQ(Index.suspicion().of({0, 100}), 0);
  Index.recordFailure(Deletion({{10, 16}, {30, 34}}), {});
  Index.recordFailure(Deletion({{50, 52}}), {});
  EXPECT_NEAR(Index.suspicion().of({0, 10}), 0, 1e-9);
  EXPECT_NEAR(Index.suspicion().of({13, 31}), 0.4, 1e-9);
  EXPECT_NEAR(Index.suspicion().of({0, 100}), 2, 1e-9);
}

TEST(History, ASmallerFailureClearsTheRest) {
  History Index;
  Index.recordFailure(Deletion({{0, 20}}), {});
  Index.recordFailure(Deletion({{15, 19}}), {});
  EXPECT_NEAR(Index.suspicion().of({0, 15}), 0, 1e-9);
  EXPECT_NEAR(Index.suspicion().of({16, 20}), 0.75, 1e-9);
}
