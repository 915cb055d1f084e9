#include "runtime/search/evidence/Prospects.h"
#include "runtime/search/core/Tester.h"
#include "runtime/search/core/Tuning.h"
#include "llvm/Support/xxhash.h"
#include <numeric>

using namespace llvm;
using namespace pma;

bool pma::grows(const Unit &U) {
  int64_t Bytes = 0;
  for (const Edit &E : U.Edits)
    Bytes += int64_t(E.Text.size()) - E.Range.size();
  return U.Weight < 0 || (U.Weight == 0 && Bytes > 0);
}

Prospects::Prospects(ParsedText Parsed, Moment When, Evidence &Learned,
                     const Session &S)
    : Text(std::move(Parsed)), When(When), Code(Text, S), Learned(Learned),
      S(S) {}

/// The share of the text that has gone since \p Earlier.
double Prospects::goneSince(Moment Earlier) const {
  return std::max(0.0, 1 - double(When.Size) / std::max(Earlier.Size, 1U));
}

const Failure *Prospects::failureHere(UnitIndex U) const {
  const Failure *Found = nullptr;
  auto Weakness = [](const Failure &F) {
    return F.Why == Failure::Tested ? 0 : F.Why == Failure::Invalid ? 1 : 2;
  };
  for (const Failure &F : Learned.failuresOf(Text.keyOf(U)))
    if (F.When.Text == When.Text && (!Found || Weakness(F) < Weakness(*Found)))
      Found = &F;
  return Found;
}

bool Prospects::hasSameError(UnitIndex U) const {
  ArrayRef<Failure> Failures = Learned.failuresOf(Text.keyOf(U));
  if (Failures.empty() || !Failures.back().SumAround)
    return false;
  const Span Around = Text.tokensIn(Failures.back().Around);
  ArrayRef<TokenLabel> Labels =
      Text.labels().slice(Around.Begin, Around.size());
  return std::reduce(Labels.begin(), Labels.end()) == Failures.back().SumAround;
}

/// When the test last refused \p U or, and then \p IsContained is set, a
/// deletion that lies inside it. That is PMA's assumption of monotonicity.
std::optional<Moment> Prospects::lastFailureOf(UnitIndex U,
                                               bool &IsContained) const {
  std::optional<Moment> Last;
  for (const Failure &F : Learned.failuresOf(Text.keyOf(U)))
    if (!F.isError())
      Last = F.When;
  IsContained = false;
  if (Last || !onlyDeletes(Text.units()[U]))
    return Last;
  SmallVector<Span, 2> Removed;
  for (const Edit &E : Text.units()[U].Edits)
    Removed.push_back(Text.tokens().within(E.Range));
  Last = Deletions.evidenceAgainst(Deletion(std::move(Removed)));
  IsContained = Last.has_value();
  return Last;
}

Features Prospects::featuresOf(UnitIndex Index) const {
  const Unit &U = Text.units()[Index];
  const UnitKey Key = Text.keyOf(Index);
  const bool Erases = !keepsMeaning(U);
  double Suspected = 0;
  for (const Edit &E : U.Edits)
    Suspected += Needed.of(Text.tokens().within(E.Range));
  Features X;
  auto Set = [&](Feature F, double Value) { X[F] = float(Value); };
  const double Gain = Code.gainOf(Index),
               Percent = 100 * std::min(1.0, Gain / (When.Size + 1));
  const Trail &Diagnosed = Learned.Kept.Diagnosed;
  const bool IsOnPath = Erases && U.shape() != Shape::WithRepairs &&
                        !U.pass().has(OnPath) &&
                        editsAny(Text, Index, Diagnosed.Path);
  Set(Feature::Always, 1);
  Set(Feature::Size, std::log((When.Size + 30) / 1000.0));
  Set(Feature::Share, std::log1p(Percent));
  Set(Feature::MostOfText, Erases * -std::log((102 - Percent) / 100));
  Set(Feature::OnPath, IsOnPath);
  Set(Feature::Mentioned,
      !IsOnPath && editsAny(Text, Index, Diagnosed.Mentioned));
  // If the test links the program, a root or a body that is alive has a caller.
  Set(Feature::Needed,
      Code.links().isNeeded(Index) || Learned.isHeld(Key) ||
          ((U.Root || U.Kind == Pass::Bodies) && S.tests().links()));
  Set(Feature::Suspicion, Erases * std::log1p(std::max(0.0, Suspected)));
  if (U.Parent != NoUnit) {
    const Span Around = Text.tokens().within(Text.units()[U.Parent].extent());
    const double Expected = std::max(0.0, Needed.of(Around));
    Set(Feature::NeededAround, std::log1p(Expected));
    Set(Feature::NeededShare, std::log1p(10 * Expected / (Around.size() + 1)));
  }

  bool IsContained = false;
  if (std::optional<Moment> Last = lastFailureOf(Index, IsContained))
    Set(Feature::ShrunkSinceFailure, goneSince(*Last));
  Set(Feature::HoldsFailure, IsContained);
  ArrayRef<Failure> Own = Learned.failuresOf(Key);
  const size_t Errors = count_if(Own, std::mem_fn(&Failure::isError)),
               Failures = Own.size() - Errors;
  Set(Feature::Failures, std::log1p(Failures));
  Set(Feature::Doubt, Learned.doubtFromGroups(Key));
  Set(Feature::Errors, std::log1p(Errors));
  Set(Feature::WasValid, Failures || Learned.Valid.contains(Key));
  Set(Feature::SameError, hasSameError(Index));
  return X;
}

/// A factor near 1, which depends only on the unit and the seed. The default
/// seed leaves the ranks as they are.
static double jitter(UnitKey Key, uint64_t Seed) {
  if (!Seed)
    return 1;
  const uint64_t Both[] = {Key, Seed};
  const uint64_t Hash = xxh3_64bits(
      ArrayRef(reinterpret_cast<const uint8_t *>(Both), sizeof(Both)));
  return 1 + tuning::Jitter * (double(Hash) / double(UINT64_MAX) - 0.5);
}

bool Prospects::isUnexecuted(UnitIndex U) const {
  return Learned.Unexecuted.contains(Text.keyOf(U)) &&
         !Code.links().isNeeded(U) && Learned.failuresOf(Text.keyOf(U)).empty();
}

Prospect Prospects::assess(UnitIndex Index, double ParseCost) const {
  const Unit &U = Text.units()[Index];
  const Features X = featuresOf(Index);
  double Chance = Learned.Passes.predict(U.Kind, X),
         Validity = Learned.IsValid.predict(U.Kind, X);
  // Without the screen, an invalid unit fails the test like any other.
  if (!Text.hasAST() || !S.Options.uses(Mechanism::Screen))
    Chance *= std::exchange(Validity, 1);
  Chance = std::clamp(Chance, tuning::Unlikeliest, 1 - tuning::Unlikeliest);
  Validity = std::max(Validity, tuning::Unlikeliest);
  const double Gain = Code.gainOf(Index),
               Waste = Validity * (1 - Chance) +
                       (1 - Validity) *
                           std::min(1.0, tuning::ParsesPerError * ParseCost);
  // Evidence is outdated once much of the text has gone. What the unit itself
  // would remove counts towards that, up to a half.
  const bool HasFailed =
      X[Feature::Failures] > 0 || X[Feature::HoldsFailure] > 0;
  const bool IsOutdated =
      X[Feature::ShrunkSinceFailure] +
          std::min(Gain / When.Size, tuning::OutdatedShare / 2) >=
      tuning::OutdatedShare;
  // A candidate that hangs costs several tests. One that passes with an endless
  // loop or a stray value makes later ones hang, or fail at random.
  const bool IsHazard = U.IsHazardous && S.tests().links() && !keepsMeaning(U);
  const double Rank = Gain * Validity * Chance / Waste *
                      jitter(Text.keyOf(Index), S.Options.Seed);
  return {Index,
          float(Gain),
          float(Chance),
          float(Validity),
          float(Waste),
          float(Rank),
          IsHazard || (HasFailed &&
                       !(IsOutdated && S.Options.uses(Mechanism::Skipping)))};
}

void Prospects::update(double ParseCost) {
  // This is linear in the units, so a text with many waits for more news.
  if (UpdatedAt && Learned.News - *UpdatedAt <
                       tuning::NewsPerUpdate +
                           double(Text.units().size()) / tuning::UnitsPerNews)
    return;
  UpdatedAt = Learned.News;
  Code.update(Learned, Learned.Kept);
  if (S.Options.uses(Mechanism::Skipping)) {
    Deletions = Learned.deletionsIn(Text);
    Needed = Deletions.suspicion();
  }
  Ranked.clear();
  for (UnitIndex U = 0; U < Text.units().size(); ++U)
    if (Code.isAlive(U) && Code.isOffered(U))
      Ranked.push_back(assess(U, ParseCost));
  // Without `yield`, the units stay in the order of their passes.
  if (S.Options.uses(Mechanism::Yield))
    stable_sort(Ranked, [](const Prospect &A, const Prospect &B) {
      return A.Rank > B.Rank;
    });
}

Member Prospects::memberOf(UnitIndex U, double Chance) const {
  return {U, Text.keyOf(U), Text.units()[U].Kind, float(Chance)};
}

Member Prospects::memberOf(const Prospect &P) const {
  Member M = memberOf(P.Unit, P.Chance);
  M.Validity = P.Validity;
  M.Traits = featuresOf(P.Unit);
  return M;
}
