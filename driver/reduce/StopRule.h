//===- StopRule.h - When a run ends before its search does ------*- C++ -*-===//
//
// A signal, the time limit or the size to stop at ends the search. It ends
// early enough to leave time for a last checkpoint, for tidying, and for the
// report.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_DRIVER_REDUCE_STOPRULE_H
#define PMA_DRIVER_REDUCE_STOPRULE_H

#include "driver/reduce/Checkpoints.h"
#include "driver/test/Test.h"

namespace pma {

class StopRule {
public:
  /// \p Deferred is null if the test has no checkpoints.
  StopRule(const Config &C, const Test &Judge, const Checkpoints *Deferred)
      : C(C), Judge(Judge), Deferred(Deferred) {}

  /// The search of \p S begins, so its size and the time of its tests count.
  void follow(const Session &S);
  /// Why the search has to end, or "" if it need not.
  llvm::StringRef reason();
  /// Whether the search has to end or, once that has begun, the tidying.
  bool isOver();
  /// After a search that has had to end, sets the time in which its result is
  /// tidied. Returns false if there is none.
  bool startTidying();
  /// No checkpoint may go on after this.
  double endOfCheckpoints() const {
    return C.lastDeadline() - secondsForReport();
  }

private:
  double secondsOfTest() const;
  double secondsForReport() const {
    return Judge.TestsAfterSearch * secondsOfTest();
  }
  double secondsOfCheckpoint() const {
    return Deferred ? Deferred->seconds() : 0;
  }

  const Config &C;
  const Test &Judge;
  const Checkpoints *Deferred;
  const Session *Followed = nullptr;
  size_t BytesBefore = 0;
  const double Start = now();
  bool IsLate = false;
  std::optional<double> TidyUntil;
  int SignalBeforeTidying = 0;
};

} // namespace pma

#endif
