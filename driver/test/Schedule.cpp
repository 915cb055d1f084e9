#include "driver/test/Schedule.h"
#include "llvm/ADT/STLExtras.h"
#include <cmath>

using namespace llvm;
using namespace pma;

static bool hasShortcuts(const Check &C) {
  return C.What.Quick != Shortcuts() || C.Reference.Quick != Shortcuts();
}

Schedule::Schedule(ArrayRef<Check> Checks, bool CountsOnly)
    : CountsOnly(CountsOnly) {
  for (const Check &C : Checks) {
    Entries.push_back({C});
    if (C.Runs == When::WhileItRefuses)
      startProbation(Entries.back());
  }
}

Check Schedule::plain(size_t I) const {
  Check Plain = Entries[I].What;
  Plain.What.Quick = Plain.Reference.Quick = {};
  return Plain;
}

std::vector<Check> Schedule::inForce() const {
  std::vector<Check> Checks;
  for (auto [I, E] : enumerate(Entries))
    if (!E.What.waits())
      Checks.push_back(plain(I));
  return Checks;
}

/// A check is deferred once it has cost as much in vain as to go back from a
/// checkpoint would. That doubles whenever it proves wrong, so a run ends.
void Schedule::startProbation(Entry &E) const {
  // In tests of the symptom, which is the first check.
  constexpr double CostOfGoingBack = 40;
  E.Probation =
      std::ldexp(CostOfGoingBack * weightOf(Entries.front()) / weightOf(E),
                 int(E.FailedCheckpoints));
}

std::vector<size_t> Schedule::choose(size_t Bytes) {
  // From a large text mostly dead code goes, which leaves it sound.
  constexpr size_t LargeBytes = 16 << 10;
  std::vector<size_t> Order;
  for (auto [I, E] : enumerate(Entries)) {
    When Runs = E.What.Runs;
    bool IsOnProbation =
        E.Probation > 0 && (Bytes < LargeBytes || E.FailedCheckpoints);
    if (Runs == When::Always || IsOnProbation) {
      Order.push_back(I);
      E.WasQuick |= hasShortcuts(E.What);
    } else {
      E.WasSpared |= !E.What.waits();
    }
  }
  auto Yield = [&](size_t I) {
    return Entries[I].Refusals / Entries[I].Runs / weightOf(Entries[I]);
  };
  stable_sort(Order, [&](size_t A, size_t B) { return Yield(A) > Yield(B); });
  return Order;
}

void Schedule::learn(size_t I, const TestRun &Run) {
  constexpr double Memory = 0.97;
  Entry &E = Entries[I];
  bool Refused = Run.FailedCheck == I;
  E.Runs = E.Runs * Memory + 1;
  E.Refusals = E.Refusals * Memory + Refused;
  E.HasAccepted[Run.UsedPrecompiled] |= !Refused;
  if (Refused)
    startProbation(E);
  else
    --E.Probation;
}

bool Schedule::isDoubtful(const TestRun &Run) const {
  if (!Run.FailedCheck)
    return false;
  const Entry &E = Entries[*Run.FailedCheck];
  return !E.HasAccepted[Run.UsedPrecompiled] && hasShortcuts(E.What);
}

void Schedule::dropShortcuts(size_t I) {
  if (hasShortcuts(Entries[I].What))
    Notice("shortcuts change the verdict, so this is now checked with the "
           "plain commands: " +
           Entries[I].What.Sentence);
  Entries[I].What = plain(I);
}

std::vector<size_t> Schedule::provisional() const {
  std::vector<size_t> Places;
  for (auto [I, E] : enumerate(Entries))
    if (E.WasSpared || E.WasQuick)
      Places.push_back(I);
  return Places;
}

std::vector<size_t> Schedule::waiting(uint32_t Tokens) const {
  std::vector<size_t> Places;
  for (auto [I, E] : enumerate(Entries))
    if (E.What.Runs == When::OnceItHolds ||
        (E.What.Runs == When::OnceSmall && Tokens <= SmallTokens))
      Places.push_back(I);
  return Places;
}

void Schedule::bringIntoForce(size_t I) {
  Entries[I].What.Runs = When::AtCheckpoints;
  Entries[I].WasSpared = true;
}

void Schedule::timed(size_t I, double Seconds) {
  Entries[I].What.Cost = Seconds;
}

void Schedule::failedAtCheckpoint(size_t I) {
  Entry &E = Entries[I];
  if (!E.WasSpared)
    dropShortcuts(I);
  startProbation(E);
  ++E.FailedCheckpoints;
  // The search starts again from a text that has had every check.
  E.WasSpared = E.WasQuick = false;
}
