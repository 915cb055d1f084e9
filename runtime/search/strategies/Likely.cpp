//===- Likely.cpp - The units that are too likely to need a test ----------===//
//
// Most rewrites that keep the code's meaning pass if they are valid. But two of
// them often edit the same tokens, or one appears only after the other, so they
// cannot share a move. The tree assumes such moves one after another, each for
// the price of a parse, and one test then proves them all.
//
//===----------------------------------------------------------------------===//

#include "runtime/search/core/Tuning.h"
#include "runtime/search/strategies/Strategy.h"

using namespace llvm;
using namespace pma;

namespace {

class Likely final : public Strategy {
public:
  using Strategy::Strategy;

  std::optional<Offer> offer(const Position &P) override {
    std::optional<Offer> Found =
        group(P, [&](const Group &SoFar, const Prospect &Next) {
          return Next.Chance >= tuning::SureChance &&
                 SoFar.Chance * Next.Chance >= Tools.leastTrunkChance();
        });
    if (Found)
      Found->MayBeAssumed = true;
    return Found;
  }
};

} // namespace

std::unique_ptr<Strategy> pma::makeLikely(Toolkit &Tools) {
  return std::make_unique<Likely>(Tools);
}
