//===- Unexecuted.cpp - Deletes the code that never ran -------------------===//
//
// Little of that code is needed, however much of it there is. So it all goes in
// one candidate. After a failure, the next has about half of it.
//
//===----------------------------------------------------------------------===//

#include "runtime/search/core/Tuning.h"
#include "runtime/search/strategies/Strategy.h"

using namespace llvm;
using namespace pma;

namespace {

class Unexecuted final : public Strategy {
public:
  using Strategy::Strategy;

  std::optional<Offer> offer(const Position &P) override {
    const Evidence &Learned = Tools.Learned;
    if (Learned.Unexecuted.empty())
      return std::nullopt;
    const double Each =
        std::pow(tuning::LikelyChance, 1 / double(Learned.Unexecuted.size()));
    std::vector<Member> Members;
    double Chance = 1;
    for (const Prospect &Next : P.At->ranked()) {
      if (!P.At->isUnexecuted(Next.Unit) || P.Running[Next.Unit])
        continue;
      const double Doubt = Learned.doubtFromGroups(P.At->Text.keyOf(Next.Unit)),
                   Own = Each / (Each + (1 - Each) * std::exp(Doubt));
      Chance *= Own;
      if (Chance < tuning::LeastFollowerChance && !Members.empty())
        break;
      Members.push_back(
          P.At->memberOf(Next.Unit, std::max(Own, tuning::Unlikeliest)));
      Members.back().Validity = float(Each);
    }
    return Members.empty() ? std::nullopt
                           : std::optional(offerOf(P, std::move(Members)));
  }

  bool prepare(Offer &O) override {
    const bool IsWorthATest = Strategy::prepare(O);
    // Most of these units are those of other passes, such as `statement`.
    O.Candidate.Kind = Pass::Unexecuted;
    return IsWorthATest;
  }
};

} // namespace

std::unique_ptr<Strategy> pma::makeUnexecuted(Toolkit &Tools) {
  return std::make_unique<Unexecuted>(Tools);
}
