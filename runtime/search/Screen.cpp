#include "runtime/search/Screen.h"
#include "runtime/support/Clock.h"

using namespace llvm;
using namespace pma;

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

Validity Screen::ask(const Stage &At, ArrayRef<UnitIndex> Units) {
  double Start = now();
  Validity V = At.screen(S.Parser, Units);
  timed(now() - Start, At.program().bytes());
  return V;
}

Validity Screen::check(const Stage &At, ArrayRef<UnitIndex> Units) {
  // Keeps a pass that was lucky from never being looked at again.
  constexpr double LeastRate = 0.15;
  double Rate = LeastRate;
  for (UnitIndex U : Units)
    Rate = std::max(Rate, InvalidRate[size_t(At.units()[U].Kind)]);
  if (!S.Options.uses(Mechanism::Screen) ||
      Rate * S.testCost() < cost(At.program().bytes()))
    return Validity::Unknown;
  Validity V = ask(At, Units);
  if (Units.size() == 1 && V != Validity::Unknown) {
    double &Mean = InvalidRate[size_t(At.units()[Units[0]].Kind)];
    Mean = 0.9 * Mean + 0.1 * (V == Validity::Invalid);
  }
  return V;
}

void Screen::audited(bool Passed) {
  // The steps balance when one invalid candidate in 25 passes.
  Trust = std::clamp(Trust + (Passed ? -6 : 0.25), -MaxTrust, MaxTrust);
}
