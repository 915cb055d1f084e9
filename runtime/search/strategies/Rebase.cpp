//===- Rebase.cpp - Applies what has passed on another text ---------------===//
//
// Tests run side by side, so a success often comes when the search has already
// moved on. Its units will most likely pass on the newer text too.
//
//===----------------------------------------------------------------------===//

#include "runtime/search/core/Tuning.h"
#include "runtime/search/strategies/DisjointUnits.h"
#include "runtime/search/strategies/Strategy.h"

using namespace llvm;
using namespace pma;

namespace {

class Rebase final : public Strategy {
public:
  using Strategy::Strategy;

  std::optional<Offer> offer(const Position &P) override {
    std::vector<Member> Members;
    DisjointUnits Chosen(P.At->Text);
    for (const Prospect &Next : P.At->ranked()) {
      const Unit &U = P.At->Text.units()[Next.Unit];
      if (!Tools.Learned.Passed.contains(P.At->Text.keyOf(Next.Unit)) ||
          !P.isUntried(Next.Unit) || grows(U) || U.pass().has(OnPath) ||
          !Chosen.add(Next.Unit))
        continue;
      Members.push_back(P.At->memberOf(Next.Unit, 1));
    }
    if (Members.empty())
      return std::nullopt;
    for (Member &M : Members)
      M.Chance = M.Validity =
          float(std::pow(tuning::LikelyChance, 1 / double(Members.size())));
    Offer O = offerOf(P, std::move(Members));
    O.MayBeAssumed = true;
    return O;
  }
};

} // namespace

std::unique_ptr<Strategy> pma::makeRebase(Toolkit &Tools) {
  return std::make_unique<Rebase>(Tools);
}
