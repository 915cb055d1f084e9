//===- BuiltinCheckpoints.h - Runs the checks that were put off -*- C++ -*-===//
//
// A text is sound once every check has held on it, with the plain commands. If
// one does not, the chain of texts since the last checkpoint is bisected.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_DRIVER_REDUCE_BUILTINCHECKPOINTS_H
#define PMA_DRIVER_REDUCE_BUILTINCHECKPOINTS_H

#include "driver/reduce/Checkpoints.h"
#include "driver/test/Sandbox.h"
#include "driver/test/Schedule.h"

namespace pma {

class BuiltinCheckpoints final : public Checkpoints {
public:
  BuiltinCheckpoints(const Config &C, const Words &Paths, Schedule &Checks)
      : Box(C, Paths), Checks(Checks), CountsSteps(C.Search.Deterministic) {
    Box.expectLike(Checks.inForce());
  }

  bool isNeeded() const override;
  void add(const Tokens &Provisional) override;
  bool isDue() const override;
  double seconds() const override;
  /// Nothing runs after an interrupt.
  Outcome run(double Deadline, bool IsLast) override;
  llvm::Error takeError() override;
  /// Brings the waiting checks into force that hold on \p Saved, if that has
  /// shrunk enough since they were last tried.
  void goOnFrom(const Program &Saved) override;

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
