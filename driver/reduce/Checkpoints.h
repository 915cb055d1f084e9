//===- Checkpoints.h - Makes up for what tests left out ---------*- C++ -*-===//
//
// The search goes on from a provisional success, but that is saved only once
// every check has held on it, with the plain commands. If one does not, the
// chain of texts since the last checkpoint is bisected.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_DRIVER_REDUCE_CHECKPOINTS_H
#define PMA_DRIVER_REDUCE_CHECKPOINTS_H

#include "driver/test/Sandbox.h"
#include "driver/test/Schedule.h"
#include "runtime/support/Process.h"
#include "runtime/text/Tokens.h"

namespace pma {

class Checkpoints {
public:
  Checkpoints(const Config &C, const Words &Paths, Schedule &Checks)
      : Box(C, Paths), Checks(Checks), CountsSteps(C.Search.Deterministic) {
    Box.expectLike(Checks.inForce());
  }

  /// Whether a text that has passed the test must wait for a checkpoint.
  bool isNeeded() const;
  void add(const Tokens &Provisional);
  /// Whether the search has gone on for long enough to pay for a checkpoint.
  bool isDue() const;
  /// What one is expected to take.
  double seconds() const;

  struct Outcome {
    /// The latest text of the chain on which all checks hold, if any.
    std::optional<Program> Sound;
    /// The sentence of a check that fails on a later one, if any.
    std::string Broken;
  };
  /// Empties the chain. Nothing runs after \p Deadline, or an interrupt.
  Outcome run(double Deadline);
  /// Why the checks cannot be run at all, if that is so.
  llvm::Error takeError() const {
    return interruptingSignal() ? llvm::Error::success() : Box.explain();
  }
  /// Brings the waiting checks into force that hold on \p Saved, if that has
  /// shrunk enough since they were last tried.
  void tryWaiting(const Program &Saved);

private:
  using Places = std::vector<size_t>;
  /// Which of the checks \p Among fail on \p Text; nothing if it was stopped.
  std::optional<Places> failuresOn(const Program &Text, Places Among);
  /// Cuts the chain before the first text that fails one of \p Failed, which
  /// its last text does. Returns those that fail there.
  std::optional<Places> bisect(Places Failed);

  Sandbox Box;
  Schedule &Checks;
  bool CountsSteps;
  std::vector<Program> Chain;
  uint32_t LastTokens = 0;
  /// The checks that wait are next tried at this size.
  uint32_t NextTrial = UINT32_MAX;
  /// Their last trial could take as long as this many checkpoints.
  double Patience = 1;
  std::optional<double> Seconds;
  double LastEnd = now();
};

} // namespace pma

#endif
