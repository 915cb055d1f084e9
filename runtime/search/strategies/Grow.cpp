//===- Grow.cpp - Tries a rewrite that adds tokens ------------------------===//
//
// Inlining and its like open the way for other units. The tree undoes such a
// move unless what follows it soon gets below the start.
//
//===----------------------------------------------------------------------===//

#include "runtime/search/core/Tuning.h"
#include "runtime/search/strategies/Strategy.h"

using namespace llvm;
using namespace pma;

namespace {

class Grow final : public Strategy {
public:
  using Strategy::Strategy;

  /// Each unit gets one try, those that add least first.
  std::optional<Offer> offer(const Position &P) override {
    const ParsedText &Text = P.At->Text;
    const Prospect *Least = nullptr;
    for (const Prospect &Next : P.At->ranked())
      if (const Unit &U = Text.units()[Next.Unit];
          U.pass().has(MayGrow) && !U.pass().has(OnPath) && grows(U) &&
          !P.Running[Next.Unit] &&
          Tools.Learned.failuresOf(Text.keyOf(Next.Unit)).empty() &&
          (!Least || U.Weight > Text.units()[Least->Unit].Weight))
        Least = &Next;
    if (!Least || !P.IsBest)
      return std::nullopt;
    return offerOf(P, {P.At->memberOf(*Least)});
  }

  bool prepare(Offer &O) override { return screen(O); }
};

} // namespace

std::unique_ptr<Strategy> pma::makeGrow(Toolkit &Tools) {
  return std::make_unique<Grow>(Tools);
}
