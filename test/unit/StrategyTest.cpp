#include "test/unit/ToySearch.h"

using namespace llvm;
using namespace pma;

namespace {

struct Offering : ToySearch {
  /// What \p From offers, or "" if nothing.
  std::string namesOffered(Strategy &From) {
    std::optional<Offer> O = From.offer(position());
    return O ? namesIn(O->What) : "";
  }
  void refuseNext(Strategy &From) {
    std::optional<Offer> O = From.offer(position());
    ASSERT_TRUE(O && From.prepare(*O));
    From.failed(*O, {.Result = Verdict::Uninteresting}, /*Trust=*/1);
  }
  void keepAllLines() {
    for (StringRef Name : {"v2", "v3"})
      Tools.Learned.failed(line(Name).Key,
                           {Failure::Inferred, {}, /*Pins=*/true});
  }
};

} // namespace

TEST_F(Offering, ASliceHasUsersFirstAndIsHalvedUntilAUnitIsPinned) {
  std::unique_ptr<Strategy> Slices = makeSlice(Tools);
  for (StringRef Expected : {"v3v2v1v0", "v3v2"}) {
    EXPECT_EQ(namesOffered(*Slices), Expected);
    refuseNext(*Slices);
  }
  EXPECT_EQ(namesOffered(*Slices), "v3");
  refuseNext(*Slices);
  // v3 stays, and so do v1 and v0 for its sake.
  EXPECT_EQ(namesOffered(*Slices), "v2");
}

TEST_F(Offering, ASliceSparesWhatARunningUnitNeeds) {
  Position P = position();
  P.Running.set(line("v3").Unit);
  std::optional<Offer> O = makeSlice(Tools)->offer(P);
  ASSERT_TRUE(O);
  EXPECT_EQ(namesIn(O->What), "v2");
}

TEST_F(Offering, WhatHasPassedElsewhereIsRebasedUntilItFails) {
  keepAllLines();
  std::unique_ptr<Strategy> Rebases = makeRebase(Tools);
  EXPECT_EQ(namesOffered(*Rebases), "");
  Tools.Learned.passed(line("v2"));
  EXPECT_EQ(namesOffered(*Rebases), "v2");
  refuseNext(*Rebases);
  EXPECT_EQ(namesOffered(*Rebases), "");
}

TEST_F(Offering, LikelyUnitsMayBeAssumedUntilOneFails) {
  keepAllLines();
  std::unique_ptr<Strategy> Likely = makeLikely(Tools);
  EXPECT_EQ(namesOffered(*Likely), "");
  const Position Start = position();
  for (const Prospect &Next : Start.At->ranked())
    if (Next.Unit == line("v2").Unit)
      for (int Times = 0; Times < 1000; ++Times)
        Tools.Learned.Passes.learn(Start.At->memberOf(Next), /*Holds=*/true);
  const std::optional<Offer> O = Likely->offer(position());
  ASSERT_TRUE(O && O->MayBeAssumed);
  const Member Leader = O->What.Members.front();
  Tools.Learned.failed(Leader, O->What.From->When);
  EXPECT_FALSE(StringRef(namesOffered(*Likely))
                   .contains(namesIn({O->What.From, {Leader}})));
}

TEST_F(Offering, TheSweepEndsOnlyWhenEachUnitHasFailedHere) {
  keepAllLines();
  std::unique_ptr<Strategy> Sweeps = makeSweep(Tools);
  while (std::optional<Offer> O = Sweeps->offer(position()))
    if (Sweeps->prepare(*O))
      Sweeps->failed(*O, {.Result = Verdict::Uninteresting}, /*Trust=*/1);
  for (UnitIndex U = 0; U < text().units().size(); ++U) {
    const Failure *Here = position().At->failureHere(U);
    EXPECT_TRUE(Here && Here->Why == Failure::Tested) << U;
  }
}
