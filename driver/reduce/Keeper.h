//===- Keeper.h - Saves what the search finds -------------------*- C++ -*-===//
//
// A text that has passed the plain test is saved at once. One that was spared
// some checks, or has passed by a shortcut, waits for a checkpoint.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_DRIVER_REDUCE_KEEPER_H
#define PMA_DRIVER_REDUCE_KEEPER_H

#include "driver/output/Records.h"
#include "driver/reduce/Display.h"
#include "driver/reduce/StopRule.h"
#include "driver/reduce/Vetting.h"

namespace pma {

class Keeper final : public Observer {
public:
  /// \p Deferred is null if the test has no checkpoints.
  Keeper(Workspace &W, Records &Files, Display &Shown, StopRule &Limits,
         Checkpoints *Deferred)
      : W(W), Files(Files), Shown(Shown), Limits(Limits), Deferred(Deferred) {}

  /// The test has been checked by \p Checked, and the files may now change.
  void start(Session &S, Vetting &Checked);
  bool hasStarted() const { return Searching; }

  llvm::Error improved(const Tokens &Best) override;
  llvm::Expected<std::shared_ptr<const Program>>
  checkpoint(bool IsLast) override;
  void decided(const Trial &T, Verdict V, Basis B, const TestRun *Run) override;
  void waiting(size_t InFlight) override;
  bool shouldStop() override { return Limits.isOver(); }

private:
  llvm::Error save(const Tokens &Best);

  Workspace &W;
  Records &Files;
  Display &Shown;
  StopRule &Limits;
  Checkpoints *Deferred;
  const Session *Searching = nullptr;
  Vetting *Trust = nullptr;
};

} // namespace pma

#endif
