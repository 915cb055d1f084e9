#include "runtime/search/screen/Screen.h"
#include "runtime/search/core/Tester.h"
#include "runtime/search/core/Tuning.h"
#include "runtime/support/Clock.h"

using namespace llvm;
using namespace pma;

double Screen::costInTests(size_t Bytes) const {
  if (!S.Options.uses(Mechanism::Screen))
    return 1;
  // The model tells how the time goes with the size, and the clock scales it.
  const double Scale = TimedBytes && !S.Options.Deterministic
                           ? Seconds / tuning::ParseModel.of(TimedBytes)
                           : 1;
  return Scale * tuning::ParseModel.of(Bytes) /
         std::max(S.tests().times().usual(), tuning::Unlikeliest);
}

/// An invalid candidate wastes its test, and those that find the invalid
/// member. The parse of one that passes is needed anyway, for its units. Every
/// idle worker waits for a parse.
bool Screen::pays(const Move &M, size_t Bytes) const {
  // No list of links is whole, so a slice is as likely to be invalid as to
  // fail.
  const double Invalid = 1 - (M.IsSlice ? M.chanceIfValid() : M.validity());
  const double Saved = Invalid * 2 * std::log2(2 * double(M.Members.size())),
               Wasted = costInTests(Bytes) *
                        (1 - M.chanceIfValid() * M.validity()) *
                        std::max(1U, S.tests().idleSlots());
  return S.Options.uses(Mechanism::Screen) && M.From->Text.hasAST() &&
         Saved >= Wasted;
}

/// Parses the first \p Count members of \p M.
Diagnosis Screen::diagnose(const Move &M, size_t Count, uint32_t Enough) {
  const double Start = now();
  Diagnosis Found = M.From->Text.diagnose(
      S.Parser, ArrayRef(M.units()).take_front(Count), Enough);
  const size_t Bytes = M.From->Text.program().bytes();
  const double Expected = TimedBytes ? Seconds * tuning::ParseModel.of(Bytes) /
                                           tuning::ParseModel.of(TimedBytes)
                                     : now() - Start;
  Seconds = (Expected + now() - Start) / 2;
  TimedBytes = Bytes;
  return Found;
}

Diagnosis Screen::diagnose(Move &M) {
  // With one suspect, the first error tells all.
  const uint32_t Enough = M.Members.size() == 1 && !M.IsSlice;
  Diagnosis Found = diagnose(M, M.Members.size(), Enough);
  if (Found.Verdict == Validity::Invalid && M.From->Text.updateErrors(S.Parser))
    Found = diagnose(M, M.Members.size(), Enough);
  M.Screened = Found.Verdict;
  M.ErrorKind = Found.Errors.empty() ? 0 : Found.Errors.front().Kind;
  if (Found.Verdict == Validity::Valid) {
    if (!M.IsSlice)
      Learned.IsValid.learn(M.Members, /*Holds=*/true);
    for (Member &Each : M.Members) {
      Each.Validity = 1;
      if (!M.IsSlice)
        Learned.Valid.insert(Each.Key);
    }
  }
  return Found;
}

bool Screen::admit(Move &M, size_t Bytes) {
  if (M.Screened != Validity::Unknown || !pays(M, Bytes))
    return true;
  Diagnosis Found = diagnose(M);
  if (Found.Verdict != Validity::Invalid)
    return true;
  if (M.Members.size() == 1 && Distrust && !S.Options.ValidOnly)
    return true;
  S.tests().note(M.From->Text.describe(M.units()), Verdict::Unresolved,
                 Basis::Screened);
  return mend(M, std::move(Found));
}

bool Screen::isConvinced() const {
  return !S.Options.Thorough && !AuditPassed &&
         (S.Options.ValidOnly || AuditsFailed >= tuning::ConvincingRefusals);
}

bool Screen::wantsAudit(uint32_t Kind, const ParsedText &Text) const {
  // After an error Clang withholds some warnings, which then seem to be new.
  if (S.Options.ValidOnly && !Text.hasErrors())
    return false;
  return !isConvinced() || !KindsAudited.contains(Kind);
}

void Screen::audited(bool Passed) {
  AuditPassed |= Passed;
  AuditsFailed += !Passed;
  Distrust =
      Passed ? tuning::RefusalsPerPass : Distrust - std::min(Distrust, 1U);
}
