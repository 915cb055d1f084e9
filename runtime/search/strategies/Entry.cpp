//===- Entry.cpp - Makes a function on the bug's path the only root -------===//
//
// Such a unit may add tokens, and pays only by the code that it leaves dead. So
// it is tested together with the slices that follow it.
//
//===----------------------------------------------------------------------===//

#include "runtime/search/core/Tuning.h"
#include "runtime/search/strategies/Strategy.h"

using namespace llvm;
using namespace pma;

namespace {

class Entry final : public Strategy {
public:
  using Strategy::Strategy;

  std::optional<Offer> offer(const Position &P) override {
    const ParsedText &Text = P.At->Text;
    for (const Prospect &Next : P.At->ranked())
      if (const Unit &U = Text.units()[Next.Unit];
          U.pass().has(OnPath) && !Next.IsSkipped && P.isUntried(Next.Unit) &&
          U.Parent != NoUnit &&
          editsAny(Text, U.Parent, Tools.Learned.Kept.Diagnosed.Entrances))
        return offerOf(P, {P.At->memberOf(Next)});
    return std::nullopt;
  }

  bool prepare(Offer &O) override {
    if (!screen(O))
      return false;
    const Prospects &From = *O.What.From;
    ParsedText Text = From.Text.after(O.What.units());
    // A parse after a slice no longer sees what only the dead code used.
    for (unsigned Round = 0;
         Round < 2 && Tools.S.Options.uses(Mechanism::Slicing); ++Round)
      if (std::optional<ParsedText> Sliced =
              withoutDeadCode(Text, From.When, O.Candidate.Units))
        Text = std::move(*Sliced);
      else
        break;
    // The gain is known now, and may not be worth a test.
    if (Text.tokens().size() >= From.When.Size * (1 - tuning::RivalShare)) {
      Tools.Learned.failed(O.What.Members, From.When);
      return false;
    }
    O.Candidate.Text = Text.shared();
    O.Parsed = std::move(Text);
    return true;
  }

  void failed(const Offer &O, const TestOutcome &Outcome,
              double Trust) override {
    Tools.Learned.Passes.learn(O.What.Members, /*Holds=*/false, Trust);
    Tools.Learned.failed(O.What.Members, O.What.From->When);
  }

private:
  /// \p Text less its dead code, whose units are added to \p Count.
  std::optional<ParsedText> withoutDeadCode(ParsedText Text, Moment When,
                                            size_t &Count) {
    Tools.Supply.parse(Text);
    When.Size = Text.tokens().size();
    // The way to the bug from the old roots may go with them.
    const Anchors NoTrail{.PinsSince = Tools.Learned.Kept.PinsSince};
    Move Dead(std::make_shared<Prospects>(std::move(Text), When, Tools.Learned,
                                          Tools.S),
              {});
    Dead.IsSlice = true;
    Dead.From->Code.update(Tools.Learned, NoTrail);
    for (UnitIndex U : Dead.From->Code.dead())
      Dead.Members.push_back(Dead.From->memberOf(U, tuning::LikelyChance));
    if (Dead.Members.empty() || !Tools.Screening.admit(Dead, /*Bytes=*/0))
      return std::nullopt;
    Count += Dead.Members.size();
    return Dead.From->Text.after(Dead.units());
  }
};

} // namespace

std::unique_ptr<Strategy> pma::makeEntry(Toolkit &Tools) {
  return std::make_unique<Entry>(Tools);
}
