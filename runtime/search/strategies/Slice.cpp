//===- Slice.cpp - Deletes the code that nothing alive refers to ----------===//
//
// A slice has users first, so any prefix of it can go. If the test refuses one,
// bisection finds the first unit that must stay. That is pinned, and all that
// it needs is alive from then on. This is Binary Reduction (Kalhauge and
// Palsberg, FSE 2019), seen from the side of what is deleted.
//
//===----------------------------------------------------------------------===//

#include "runtime/search/core/Tuning.h"
#include "runtime/search/strategies/Strategy.h"

using namespace llvm;
using namespace pma;

namespace {

class Slice final : public Strategy {
public:
  using Strategy::Strategy;

  std::optional<Offer> offer(const Position &P) override {
    std::vector<UnitIndex> Kept(P.Running.set_bits_begin(),
                                P.Running.set_bits_end());
    std::optional<Offer> Best;
    auto Consider = [&](Offer O) {
      if (!Best || O.Value > Best->Value)
        Best = std::move(O);
    };
    for (const Suspects &Failed : Refused) {
      const std::vector<UnitIndex> Units = unitsOf(Failed, *P.At);
      append_range(Kept, Units);
      if (!Units.empty() &&
          none_of(Units, [&](UnitIndex U) { return P.Running[U]; }))
        Consider(offerHalf(P, Units, Failed.AreValid));
    }
    if (std::vector<UnitIndex> Dead = P.At->Code.dead(Kept); !Dead.empty()) {
      Dead.resize(cutNear(Length, Dead, *P.At));
      Offer Whole = offerSlice(P, Dead, Chance);
      Whole.MayBeAssumed = true;
      Consider(std::move(Whole));
    }
    return Best;
  }

  void passed(const Offer &O) override {
    Tools.Learned.passed(O.What.Members);
    if (O.MayBeAssumed)
      learn(/*Passed=*/true);
    Length = std::max(Length, tuning::SliceGrowth * O.What.Members.size());
    for (Suspects &Failed : std::exchange(Refused, {})) {
      erase_if(Failed.Keys,
               [&](UnitKey Key) { return Tools.Learned.Passed.contains(Key); });
      suspect(std::move(Failed), *O.What.From, Failure::Inferred);
    }
  }

  void failed(const Offer &O, const TestOutcome &Outcome, double) override {
    if (explain(O, Outcome))
      return;
    // Code that has come alive while the test ran explains the failure.
    Prospects &From = *O.What.From;
    Tools.update(From);
    if (any_of(O.What.units(),
               [&](UnitIndex U) { return From.Code.isAlive(U); }))
      return;
    recordLoss(O, Outcome);
    Suspects Failed{.When = From.When,
                    .AreValid = O.What.Screened == Validity::Valid};
    for (const Member &M : O.What.Members) {
      Failed.Keys.push_back(M.Key);
      Tools.Learned.Passed.erase(M.Key);
    }
    erase_if(Refused, [&](const Suspects &Earlier) {
      return is_contained(Earlier.Keys, Failed.Keys.front());
    });
    if (O.MayBeAssumed) {
      learn(/*Passed=*/false);
      Length = std::max((Failed.Keys.size() + 1) / 2,
                        std::min(Length, From.Text.units().size()) /
                            tuning::SliceGrowth);
    }
    suspect(std::move(Failed), From, Failure::Tested);
  }

private:
  /// Dead code, of which the test needs some.
  struct Suspects {
    std::vector<UnitKey> Keys;
    Moment When;
    /// The parser has found no error in a text without all of them.
    bool AreValid = false;
  };

  void learn(bool Passed) {
    Chance += tuning::LatestWeight * (double(Passed) - Chance);
  }

  /// Those of \p Failed that are still dead at \p At.
  std::vector<UnitIndex> unitsOf(const Suspects &Failed,
                                 const Prospects &At) const {
    std::vector<UnitIndex> Units;
    if (!Tools.Learned.isForgotten(Failed.When))
      for (UnitKey Key : Failed.Keys)
        if (UnitIndex U = At.Text.find(Key); U != NoUnit && !At.Code.isAlive(U))
          Units.push_back(U);
    return Units;
  }

  /// The first place from \p Wanted on at which \p Units can be cut.
  static size_t cutNear(size_t Wanted, ArrayRef<UnitIndex> Units,
                        const Prospects &At) {
    size_t Cut = std::clamp<size_t>(Wanted, 1, Units.size());
    while (Cut < Units.size() && !At.Code.canPart(Units[Cut - 1], Units[Cut]))
      ++Cut;
    return Cut;
  }

  /// Keeps \p Failed for bisection, or pins it if its units keep each other.
  void suspect(Suspects Failed, const Prospects &At, Failure::Cause Why) {
    const std::vector<UnitIndex> Units = unitsOf(Failed, At);
    if (Units.empty())
      return;
    if (cutNear(1, Units, At) < Units.size())
      return Refused.push_back(std::move(Failed));
    Tools.Learned.failed(At.Text.keyOf(Units.front()),
                         {.Why = Units.size() == 1 ? Why : Failure::Inferred,
                          .When = Failed.When,
                          .Pins = true});
  }

  static Offer offerSlice(const Position &P, ArrayRef<UnitIndex> Units,
                          double Chance) {
    const double Each = std::pow(Chance, 1 / double(Units.size()));
    std::vector<Member> Members;
    for (UnitIndex U : Units)
      Members.push_back(P.At->memberOf(U, Each));
    Offer O = offerOf(P, std::move(Members));
    O.What.IsSlice = true;
    return O;
  }

  /// A half settles much of \p Units, whether it passes or fails.
  static Offer offerHalf(const Position &P, ArrayRef<UnitIndex> Units,
                         bool AreValid) {
    size_t Cut = cutNear(Units.size() / 2, Units, *P.At);
    if (Cut == Units.size())
      Cut = cutNear(1, Units, *P.At);
    Offer O = offerSlice(P, Units.take_front(Cut), 0.5);
    O.Value = offerSlice(P, Units, 0.5).Value;
    O.What.Screened = AreValid ? Validity::Valid : Validity::Unknown;
    return O;
  }

  std::vector<Suspects> Refused;
  /// How many dead units to try at once, and the chance that those pass.
  size_t Length = SIZE_MAX;
  double Chance = tuning::LikelyChance;
};

} // namespace

std::unique_ptr<Strategy> pma::makeSlice(Toolkit &Tools) {
  return std::make_unique<Slice>(Tools);
}
