//===- Mend.cpp - Makes an invalid move valid, without a test -------------===//
//
// The errors are read first: they revive dead code that they miss, and name the
// members that cause them. Only if they tell nothing does the parser bisect.
//
//===----------------------------------------------------------------------===//

#include "runtime/search/core/Tuning.h"
#include "runtime/search/screen/Culprits.h"
#include "runtime/search/screen/Screen.h"
#include <numeric>

using namespace llvm;
using namespace pma;

/// \p Culprit causes an error at the token \p Place.
void Screen::reject(const Move &M, const Member &Culprit, Failure::Cause Why,
                    TokenIndex Place, uint32_t ErrorKind) {
  const ParsedText &Text = M.From->Text;
  if (M.IsSlice)
    return Learned.hold(Culprit.Key, M.From->When);
  Failure F{.Why = Why, .When = M.From->When, .ErrorKind = ErrorKind};
  if (Why != Failure::Suspected) {
    const uint32_t Size = Text.tokens().size();
    if (Place >= Size)
      Place = Text.tokens().at(Text.units()[Culprit.Unit].extent().Begin);
    const Span Around{Place - std::min(Place, tuning::TokensAroundError),
                      std::min(Size, Place + tuning::TokensAroundError)};
    ArrayRef<TokenLabel> Labels =
        Text.labels().slice(Around.Begin, Around.size());
    F.Around = Text.labelsOf(Around);
    F.SumAround = std::reduce(Labels.begin(), Labels.end());
    Learned.IsValid.learn(Culprit, /*Holds=*/false);
  }
  Learned.failed(Culprit.Key, F,
                 std::min(1.0, costInTests(Text.program().bytes())));
}

/// Takes the dead code that the errors miss out of the slice \p M, together
/// with all that it keeps alive. Returns false if the errors tell of none.
bool Screen::reviveMissing(Move &M, const Diagnosis &Found) {
  const ParsedText &Text = M.From->Text;
  const std::vector<UnitIndex> Missing =
      Culprits(Text, Found.Errors).missing(M.units());
  for (UnitIndex U : Missing)
    Learned.hold(Text.keyOf(U), M.From->When);
  BitVector Kept(Text.units().size());
  M.From->Code.links().mark(Missing, Kept);
  erase_if(M.Members, [&](const Member &Each) { return Kept[Each.Unit]; });
  return !Missing.empty();
}

/// To leave out an innocent member costs less than a parse, so mere suspects go
/// too, unless \p SureOnly. They come back on the next text.
bool Screen::dropSuspects(Move &M, const Diagnosis &Found, bool SureOnly) {
  const size_t Before = M.Members.size();
  std::vector<Member> Unsure;
  for (const Culprits::Suspect &Suspect :
       Culprits(M.From->Text, Found.Errors).suspects(M.units())) {
    if (SureOnly && !Suspect.IsSure)
      continue;
    auto It = find_if(M.Members, [&](const Member &Each) {
      return Each.Unit == Suspect.Unit;
    });
    reject(M, *It,
           Suspect.IsSure ? Failure::InvalidInGroup : Failure::Suspected,
           Suspect.Place);
    if (!Suspect.IsSure)
      Unsure.push_back(*It);
    M.Members.erase(It);
  }
  if (!Unsure.empty())
    Learned.IsValid.learn(Unsure, /*Holds=*/false);
  return M.Members.size() < Before;
}

/// Finds the first member that makes \p M invalid, by bisection with the
/// parser. Returns true if what comes before that is still worth a test.
bool Screen::dropFirstInvalid(Move &M, Diagnosis Found) {
  std::vector<size_t> Cuts{0};
  for (size_t Place = 1; Place < M.Members.size(); ++Place)
    if (!M.IsSlice ||
        M.From->Code.canPart(M.Members[Place - 1].Unit, M.Members[Place].Unit))
      Cuts.push_back(Place);
  auto IsValid = [&](size_t Cut) {
    Diagnosis Part = diagnose(M, Cut, /*Enough=*/1);
    if (Part.Verdict != Validity::Invalid)
      return true;
    Found = std::move(Part);
    return false;
  };
  const size_t Valid =
      std::partition_point(Cuts.begin() + 1, Cuts.end(), IsValid)[-1];
  const Diagnostic First =
      Found.Errors.empty() ? Diagnostic() : Found.Errors.front();
  reject(
      M, M.Members[Valid], Valid ? Failure::InvalidInGroup : Failure::Invalid,
      First.Place == NoOffset ? NoToken : M.From->Text.tokens().at(First.Place),
      First.Kind);
  if (2 * Valid < M.Members.size())
    return false;
  M.Members.erase(M.Members.begin() + ptrdiff_t(Valid), M.Members.end());
  M.Screened = Validity::Valid;
  for (Member &Each : M.Members)
    Each.Validity = 1;
  return true;
}

/// Returns true if what is left of \p M is still worth a test.
bool Screen::mend(Move &M, Diagnosis Found) {
  const double Planned = M.gain();
  auto ReadErrors = [&] {
    return M.IsSlice ? reviveMissing(M, Found)
                     : M.Members.size() > 1 &&
                           dropSuspects(M, Found, /*SureOnly=*/false);
  };
  for (unsigned Round = 0; Round < tuning::MendingRounds &&
                           S.Options.uses(Mechanism::Mending) && ReadErrors();
       ++Round) {
    if (M.Members.empty() || !S.goesOn() ||
        M.gain() < tuning::WorthMendingShare * Planned)
      return false;
    Found = diagnose(M);
    if (Found.Verdict != Validity::Invalid)
      return true;
  }
  // A parser that misreads the text may find fault with every slice of it, and
  // a bisection would take those faults out one at a time.
  if (M.IsSlice && M.From->Text.hasErrors()) {
    M.Screened = Validity::Unknown;
    return true;
  }
  return dropFirstInvalid(M, std::move(Found));
}

bool Screen::explain(Move M, std::vector<Diagnostic> Errors) {
  if (Errors.empty() || M.Members.size() < 2 ||
      !S.Options.uses(Mechanism::Mending))
    return false;
  // An error that keeps coming back has not been understood.
  const ParsedText &Text = M.From->Text;
  const TokenIndex Place = Errors.front().Place == NoOffset
                               ? NoToken
                               : Text.tokens().at(Errors.front().Place);
  const std::pair Error(Errors.front().Message, Place < Text.tokens().size()
                                                    ? Text.labels()[Place]
                                                    : 0);
  TimesExplained =
      Error == std::exchange(LastExplained, Error) ? TimesExplained + 1 : 0;
  if (TimesExplained > 1)
    return false;
  const Diagnosis Found{Validity::Invalid, std::move(Errors)};
  return M.IsSlice ? reviveMissing(M, Found)
                   : dropSuspects(M, Found, /*SureOnly=*/true);
}
