//===- Best.cpp - The units that promise most, as many as pays ------------===//
//
// The unit of the highest rank leads. Others join it while they are expected to
// save more than they risk, much as in ProbDD (Wang et al., FSE 2021). A group
// that fails lowers the chances of its members, so the next one is smaller.
//
//===----------------------------------------------------------------------===//

#include "runtime/search/core/Tuning.h"
#include "runtime/search/strategies/Strategy.h"

using namespace llvm;
using namespace pma;

namespace {

class Best final : public Strategy {
public:
  using Strategy::Strategy;

  std::optional<Offer> offer(const Position &P) override {
    // In a large text, most units go with the code around them in the end.
    const double OwnTest =
        tuning::OwnTestShare / Tools.crowd() *
        std::sqrt(
            std::min(1.0, double(tuning::FineTierBelow) / P.At->When.Size));
    const double LeastOfAll = tuning::LeastGroupChance * Tools.workerShare(),
                 LeastOfFollowers =
                     std::pow(tuning::LeastFollowerChance, 1 / Tools.crowd());
    return group(P, [&](const Group &SoFar, const Prospect &Next) {
      if (SoFar.Members.empty())
        return true;
      // In tests: it adds to the gain, and may be spared a test of its own. All
      // of that counts only if the others pass, but its parses cost in any
      // case.
      const double Saved = Next.Validity * Next.Chance *
                           (Next.Gain / SoFar.Gain + OwnTest),
                   Spoiled = Next.Validity * (1 - Next.Chance),
                   All = SoFar.Chance * Next.Chance;
      return Tools.S.Options.uses(Mechanism::Grouping) &&
             SoFar.Chance * (Saved - Spoiled) >= Next.Waste - Spoiled &&
             All >= LeastOfAll &&
             All >= LeastOfFollowers * SoFar.Members.front().Chance;
    });
  }
};

} // namespace

std::unique_ptr<Strategy> pma::makeBest(Toolkit &Tools) {
  return std::make_unique<Best>(Tools);
}
