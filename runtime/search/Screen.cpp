#include "runtime/search/Screen.h"
#include "runtime/support/Clock.h"

using namespace llvm;
using namespace pma;

/// The screen may take this share of the time that the tests take.
constexpr double ShareOfTests = 0.4;

Screen::Screen(Session &S) : S(S), Draw(S.Options.Seed) {
  for (const PassInfo &P : allPasses())
    InvalidRate[size_t(P.Id)] = P.NeedsAST ? 0.1 : 1 - P.Odds;
}

void Screen::timed(double Measured, size_t Bytes) {
  double Latest = S.cost(Measured, 0.002 + double(Bytes) * 3e-7);
  Seconds = Seconds > 0 ? (cost(Bytes) + Latest) / 2 : Latest;
  TimedBytes = Bytes + 1;
}

double Screen::cost(size_t Bytes) const {
  return Seconds * double(Bytes + 1) / double(TimedBytes);
}

Diagnosis Screen::diagnose(const Stage &At, ArrayRef<UnitIndex> Units) {
  double Start = now();
  Diagnosis Found = At.diagnose(S.Parser, Units);
  size_t Bytes = At.program().bytes();
  double Measured = now() - Start;
  timed(Measured, Bytes);
  // Time that was not used can be saved up for this many tests.
  constexpr double TestsSaved = 30;
  Spent = std::max(Spent, S.secondsInTests() - TestsSaved * S.testCost()) +
          S.cost(Measured, cost(Bytes)) / ShareOfTests;
  return Found;
}

bool Screen::hasTime(size_t Bytes) const {
  // A parse that is far quicker than a test is always worth its time.
  constexpr double Quick = 0.25;
  return S.Options.uses(Mechanism::Screen) &&
         (Spent <= S.secondsInTests() || cost(Bytes) < Quick * S.testCost());
}

Validity Screen::ask(const Stage &At, ArrayRef<UnitIndex> Units) {
  return diagnose(At, Units).Verdict;
}

bool Screen::pays(const Stage &At, ArrayRef<UnitIndex> Units,
                  size_t Bytes) const {
  // Keeps a pass that was lucky from never being looked at again.
  constexpr double LeastRate = 0.15;
  // A test of invalid code also passes for evidence against its units.
  constexpr double TestsLost = 2;
  double AllValid = 1;
  for (UnitIndex U : Units)
    AllValid *= validity(At.units()[U].Kind);
  double Bisection = std::log2(2 * double(Units.size()));
  return S.Options.uses(Mechanism::Screen) && At.hasAST() &&
         std::max(LeastRate, 1 - AllValid) * TestsLost * Bisection *
                 S.testCost() >=
             cost(Bytes);
}

Validity Screen::check(const Stage &At, ArrayRef<UnitIndex> Units) {
  if (!pays(At, Units, At.program().bytes()))
    return Validity::Unknown;
  Validity V = ask(At, Units);
  if (Units.size() == 1 && V != Validity::Unknown)
    learn(At.units()[Units[0]].Kind, V == Validity::Valid);
  return V;
}

void Screen::learn(Pass Kind, bool WasValid) {
  // Valid units come in groups, and all of those count.
  constexpr double MostInvalid = 0.98;
  double Step = WasValid ? 0.05 : 0.12;
  double &Mean = InvalidRate[size_t(Kind)];
  Mean = std::min(MostInvalid, Mean + Step * (!WasValid - Mean));
}

bool Screen::isConvinced() const {
  constexpr unsigned Convincing = 6;
  return !S.Options.Thorough && !AuditPassed &&
         (S.Options.ValidOnly || AuditsFailed >= Convincing);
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
  // The steps balance when one invalid candidate in 25 passes.
  Trust = std::clamp(Trust + (Passed ? -6 : 0.25), -MaxTrust, MaxTrust);
}
