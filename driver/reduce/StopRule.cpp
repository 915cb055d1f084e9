#include "driver/reduce/StopRule.h"
#include "runtime/search/core/Tester.h"
#include "runtime/support/Process.h"

using namespace llvm;
using namespace pma;

void StopRule::follow(const Session &S) {
  Followed = &S;
  BytesBefore = S.best()->bytes();
}

double StopRule::secondsOfTest() const {
  return Followed ? Followed->tests().times().lastPass() : 0;
}

StringRef StopRule::reason() {
  if (interruptingSignal())
    return "interrupted";
  // The search has a last checkpoint. Tidying takes two tests, and another one.
  const double Reserved =
      2 * (secondsOfCheckpoint() + secondsOfTest()) + secondsForReport();
  IsLate |= now() >= std::min(C.deadline(), C.lastDeadline() - Reserved);
  if (IsLate)
    return "time limit";
  const bool IsSmall =
      Followed && (C.StopAtTokens >= Followed->bestTokens() ||
                   double(Followed->best()->bytes()) <=
                       (1 - C.StopAtShare) * double(BytesBefore));
  return IsSmall ? "size reached" : "";
}

bool StopRule::isOver() {
  if (TidyUntil)
    return now() >= *TidyUntil || interruptingSignal() != SignalBeforeTidying;
  return !reason().empty();
}

bool StopRule::startTidying() {
  // Whoever interrupts will wait for a moment at most. Otherwise there is time
  // to find the few names that the test needs.
  constexpr double Moment = 1, LeastSeconds = 3, MostTests = 40,
                   ShareOfRun = 0.5;
  const double Seconds = interruptingSignal()
                             ? Moment
                             : LeastSeconds + MostTests * secondsOfTest() +
                                   ShareOfRun * (now() - Start),
               End = std::min(endOfCheckpoints() - secondsOfCheckpoint(),
                              now() + Seconds);
  // No checkpoint runs after an interrupt.
  if (now() + secondsOfTest() >= End ||
      (interruptingSignal() && Deferred && Deferred->isNeeded()))
    return false;
  TidyUntil = End;
  SignalBeforeTidying = interruptingSignal();
  return true;
}
