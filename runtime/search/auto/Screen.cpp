#include "runtime/search/auto/Screen.h"
#include "runtime/support/Clock.h"

using namespace llvm;
using namespace pma;

Screen::Screen(Session &S) : S(S), Draw(S.Options.Seed) {
  for (const PassInfo &P : allPasses())
    InvalidRate[size_t(P.Id)] =
        P.NeedsAST ? tuning::FirstInvalidRate : 1 - P.Odds;
}

void Screen::timed(double Measured, size_t Bytes) {
  double Latest = S.cost(Measured, tuning::ScreenModel.of(Bytes));
  Seconds = Seconds > 0 ? (cost(Bytes) + Latest) / 2 : Latest;
  TimedBytes = Bytes + 1;
}

double Screen::cost(size_t Bytes) const {
  return Seconds * double(Bytes + 1) / double(TimedBytes);
}

Diagnosis Screen::diagnose(const Stage &Current, ArrayRef<UnitIndex> Units,
                           uint32_t Enough) {
  double Start = now();
  Diagnosis Found = Current.diagnose(S.Parser, Units, Enough);
  size_t Bytes = Current.program().bytes();
  double Measured = now() - Start;
  timed(Measured, Bytes);
  Spent = std::max(Spent,
                   S.secondsInTests() - tuning::TestsSavedUp * S.testCost()) +
          S.cost(Measured, cost(Bytes)) / tuning::ScreenShare;
  return Found;
}

bool Screen::hasTime(size_t Bytes) const {
  return S.Options.uses(Mechanism::Screen) &&
         (Spent <= S.secondsInTests() ||
          cost(Bytes) < tuning::QuickParseShare * S.testCost());
}

Validity Screen::ask(const Stage &Current, ArrayRef<UnitIndex> Units) {
  return diagnose(Current, Units, 1).Verdict;
}

bool Screen::pays(const Stage &Current, ArrayRef<UnitIndex> Units,
                  size_t Bytes) const {
  double AllValid = 1;
  for (UnitIndex U : Units)
    AllValid *= validity(Current.units()[U].Kind);
  double Bisection = std::log2(2 * double(Units.size()));
  return S.Options.uses(Mechanism::Screen) && Current.hasAST() &&
         std::max(tuning::LeastInvalidRate, 1 - AllValid) *
                 tuning::TestsLostIfInvalid * Bisection * S.testCost() >=
             cost(Bytes);
}

Validity Screen::check(const Stage &Current, ArrayRef<UnitIndex> Units) {
  if (!pays(Current, Units, Current.program().bytes()))
    return Validity::Unknown;
  Validity V = ask(Current, Units);
  if (Units.size() == 1 && V != Validity::Unknown)
    learn(Current.units()[Units[0]].Kind, V == Validity::Valid);
  return V;
}

void Screen::learn(Pass Kind, bool WasValid) {
  double Step = WasValid ? tuning::StepIfValid : tuning::StepIfInvalid;
  double &Mean = InvalidRate[size_t(Kind)];
  Mean = std::min(tuning::MostInvalidRate, Mean + Step * (!WasValid - Mean));
}

bool Screen::isConvinced() const {
  return !S.Options.Thorough && !AuditPassed &&
         (S.Options.ValidOnly || AuditsFailed >= tuning::ConvincingRefusals);
}

bool Screen::wantsAudit(const Diagnosis &Found) {
  auto IsAudited = [&](const Diagnostic &D) {
    return KindsAudited.contains(D.Kind);
  };
  if (isConvinced() && any_of(Found.Errors, IsAudited))
    return false;
  if (!Found.Errors.empty())
    KindsAudited.insert(Found.Errors.front().Kind);
  return true;
}

void Screen::audited(bool Passed) {
  AuditPassed |= Passed;
  AuditsFailed += !Passed;
  Trust += Passed ? tuning::TrustIfPassed : tuning::TrustIfRefused;
  Trust = std::clamp(Trust, -tuning::MostTrust, tuning::MostTrust);
}
