//===- Best.cpp - The units that promise most, as many as pays ------------===//
//
// The unit of the highest rank leads. Others join it while they are expected to
// save more than they risk, much as in ProbDD (Wang et al., FSE 2021). A group
// that fails lowers the chances of its members, so the next one is smaller.
//
//===----------------------------------------------------------------------===//

#include "runtime/search/core/Tuning.h"
#include "runtime/search/strategies/DisjointUnits.h"
#include "runtime/search/strategies/Strategy.h"

using namespace llvm;
using namespace pma;

namespace {

class Best final : public Strategy {
public:
  using Strategy::Strategy;

  std::optional<Offer> offer(const Position &P) override {
    // Where a test takes longer to pass than to fail, larger groups pay.
    const double Penalty = std::min(tuning::MostPassPenalty,
                                    Tools.S.tests().times().passPenalty());
    std::vector<Member> Members;
    DisjointUnits Chosen(P.At->Text);
    // The more workers there are, the less a test of its own costs a unit, and
    // the more a failed group delays the others.
    const double Crowd = std::sqrt(Tools.S.tests().slots());
    // In a large text, most units go with the code around them in the end.
    const double OwnTest =
        tuning::OwnTestShare * Penalty / Crowd *
        std::sqrt(
            std::min(1.0, double(tuning::FineTierBelow) / P.At->When.Size));
    double Gain = 0, Chance = 1, ChanceOfFollowers = 1, Invalid = 0;
    auto PaysToJoin = [&](const Prospect &Next) {
      // In tests: it adds to the gain, and may be spared a test of its own. All
      // of that counts only if the others pass, but its parses cost in any
      // case.
      const double Saved = Next.Validity * Next.Chance *
                           (Next.Gain / Gain + OwnTest),
                   Spoiled = Next.Validity * (1 - Next.Chance);
      return Chance * (Saved - Spoiled) >= Next.Waste - Spoiled &&
             ChanceOfFollowers * Next.Chance >=
                 std::pow(tuning::LeastGroupChance,
                          std::sqrt(Penalty) / Crowd) &&
             Invalid + 1 - Next.Validity <= tuning::MostInvalidMembers;
    };
    for (const Prospect &Next : P.At->ranked()) {
      if (Next.IsSkipped || Next.Rank < tuning::LeastRank ||
          (!Members.empty() && !PaysToJoin(Next)) || !isFree(P, Next.Unit) ||
          !Chosen.add(Next.Unit))
        continue;
      ChanceOfFollowers *= Members.empty() ? 1 : Next.Chance;
      Chance *= Next.Chance;
      Members.push_back(P.At->memberOf(Next));
      Gain += Next.Gain * Next.Validity;
      Invalid += 1 - Next.Validity;
      if (!Tools.S.Options.uses(Mechanism::Grouping))
        break;
    }
    if (Members.empty())
      return std::nullopt;
    return offerOf(P, std::move(Members));
  }

private:
  /// Whether \p U is this strategy's, and no other test stands in its way.
  bool isFree(const Position &P, UnitIndex U) const {
    const Unit &It = P.At->Text.units()[U];
    const Span Edited = P.At->Text.tokens().within(It.extent());
    return P.isUntried(U) && !grows(It) && !It.pass().has(OnPath) &&
           It.Kind != Pass::Replays && !P.At->isUnexecuted(U) &&
           (!Edited ||
            P.Leaving.find_first_unset_in(Edited.Begin, Edited.End) >= 0);
  }
};

} // namespace

std::unique_ptr<Strategy> pma::makeBest(Toolkit &Tools) {
  return std::make_unique<Best>(Tools);
}
