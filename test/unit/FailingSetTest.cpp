#include "driver/project/FailingSet.h"
#include "gtest/gtest.h"
#include <random>

using namespace llvm;
using namespace pma;

TEST(FailingSet, FindsJustTheNeededItemsInLogarithmicTests) {
  std::mt19937 Random(1);
  for (unsigned Round = 0; Round < 500; ++Round) {
    const size_t Count = 1 + Random() % 200;
    std::vector<size_t> Needed;
    for (size_t Left = 1 + Random() % 3; Left; --Left)
      Needed.push_back(Random() % Count);
    sort(Needed);
    Needed.erase(unique(Needed), Needed.end());
    size_t Tests = 0;
    EXPECT_EQ(failingSet(Count,
                         [&](ArrayRef<size_t> Set) {
                           ++Tests;
                           return all_of(Needed, [&](size_t Item) {
                             return is_contained(Set, Item);
                           });
                         }),
              Needed);
    EXPECT_LE(Tests, Needed.size() * (Log2_64_Ceil(Count) + 1));
  }
}
