//===- WholeText.cpp - Replaces all of the text ---------------------------===//
//
// A replay is a new program that does only the operation at which the old one
// stopped. It outlasts no other success, and what makes a large unit unlikely
// does not hold for it.
//
//===----------------------------------------------------------------------===//

#include "runtime/search/strategies/Strategy.h"

using namespace llvm;
using namespace pma;

namespace {

class WholeText final : public Strategy {
public:
  using Strategy::Strategy;

  std::optional<Offer> offer(const Position &P) override {
    for (auto [I, U] : enumerate(P.At->Text.units()))
      if (U.Kind == Pass::Replays && P.isUntried(I) && P.At->Code.isOffered(I))
        return offerOf(P, {P.At->memberOf(I, U.pass().Odds)});
    return std::nullopt;
  }
};

} // namespace

std::unique_ptr<Strategy> pma::makeWholeText(Toolkit &Tools) {
  return std::make_unique<WholeText>(Tools);
}
