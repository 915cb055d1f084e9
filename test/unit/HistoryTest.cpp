#include "runtime/search/core/History.h"
#include "gtest/gtest.h"
#include <numeric>
#include <random>
#include <set>

using namespace pma;

TEST(History, AgreesWithAPlainSubsetScan) {
  using Identities = std::set<unsigned>;
  size_t Hits = 0, Misses = 0;
  for (unsigned Seed = 0; Seed < 50; ++Seed) {
    std::mt19937 Random(Seed);
    std::vector<unsigned> Alive(80);
    std::iota(Alive.begin(), Alive.end(), 0);
    History Index;
    std::vector<std::pair<Identities, uint32_t>> Plain;
    for (uint32_t Step = 1; Step < 200 && Alive.size() > 4; ++Step) {
      llvm::SmallVector<Span, 2> Spans;
      Identities Deleted;
      for (unsigned Count = 1 + Random() % 3; Count--;) {
        uint32_t Begin = Random() % Alive.size();
        uint32_t End = std::min<uint32_t>(
            Alive.size(), Begin + 1 + Random() % (Step % 2 ? 3 : 20));
        Spans.push_back({Begin, End});
        Deleted.insert(Alive.begin() + Begin, Alive.begin() + End);
      }
      uint32_t Latest = 0;
      for (const auto &[Failed, When] : Plain)
        if (!Failed.empty() && std::ranges::includes(Deleted, Failed))
          Latest = When;
      ASSERT_EQ(Index.evidenceAgainst(Deletion(Spans)).value_or(Moment()).Step,
                Latest)
          << Seed;
      ++(Latest ? Hits : Misses);

      if (Step % 14 != 1) {
        Index.recordFailure(Deletion(Spans), {Step, 0});
        Plain.emplace_back(Deleted, Step);
        continue;
      }
      std::vector<TokenIndex> Places;
      TokenIndex Next = 0;
      for (unsigned Identity : Alive)
        Places.push_back(Deleted.contains(Identity) ? NoToken : Next++);
      Index.carry(Places);
      auto IsGone = [&](unsigned Identity) {
        return Deleted.contains(Identity);
      };
      std::erase_if(Alive, IsGone);
      for (auto &Record : Plain)
        std::erase_if(Record.first, IsGone);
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
