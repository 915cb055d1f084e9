//===- Layout.cpp - Tests the final layout ahead of its time --------------===//
//
// After the search, the result gets its names and layout, and is then checked
// once more. Workers that the sweep leaves idle run both tests early, so that
// the verdicts are known by then. A move without members is never adopted.
//
//===----------------------------------------------------------------------===//

#include "runtime/search/core/Finish.h"
#include "runtime/search/strategies/Strategy.h"

using namespace llvm;
using namespace pma;

namespace {

class Layout final : public Strategy {
public:
  using Strategy::Strategy;

  std::optional<Offer> offer(const Position &P) override {
    if (TestsOn.lookup(P.At->When.Text) == 2)
      return std::nullopt;
    return Offer{{P.At, {}}};
  }

  bool prepare(Offer &O) override {
    unsigned &Tests = TestsOn[O.What.From->When.Text];
    const std::optional<Trial> Finished =
        finishedAtOnce(Tools.S, O.What.From->Text.shared());
    if (!Finished || !Finished->Text) {
      Tests = 2;
      return false;
    }
    O.Candidate = *Finished;
    O.IsRepeated = Tests++;
    return true;
  }

private:
  /// By the number of the text.
  DenseMap<uint32_t, unsigned> TestsOn;
};

} // namespace

std::unique_ptr<Strategy> pma::makeLayout(Toolkit &Tools) {
  return std::make_unique<Layout>(Tools);
}
