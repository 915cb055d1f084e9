//===- Display.h - What the user sees and types during a run ----*- C++ -*-===//

#ifndef PMA_DRIVER_REDUCE_DISPLAY_H
#define PMA_DRIVER_REDUCE_DISPLAY_H

#include "driver/input/Workspace.h"
#include "driver/output/Console.h"
#include "driver/output/Keys.h"
#include "runtime/search/core/Session.h"
#include "runtime/support/Clock.h"

namespace pma {

class Display {
public:
  Display(const Config &C, const Workspace &W)
      : Screen(C), C(C), W(W), PrintDiff(C.PrintDiff) {}

  /// From now on, shows the progress of \p S.
  void follow(Session &S);
  /// Shows how \p Next differs from the files, if the user has asked for that.
  void showChange(const Program &Next);
  /// The files have been saved, and have \p Tokens.
  void showSaved(uint32_t Tokens);
  /// \p Run has ended on a candidate of the pass \p Kind.
  void tested(Pass Kind, const TestRun &Run);
  /// Shows the progress, and acts on a key if one was pressed.
  void refresh(size_t InFlight);

  Console Screen;
  const double Start = now();

private:
  Progress progress(size_t InFlight) const;
  void explainWait();

  const Config &C;
  const Workspace &W;
  Session *Followed = nullptr;
  Keys Keyboard;
  uint32_t TokensBefore = 0, SavedTokens = 0;
  size_t BytesBefore = 0;
  double SavedAt = now();
  Pass LastPass = {};
  /// How the last test has ended, and what it has printed.
  std::string LastRun = "no test has ended yet\n";
  bool PrintDiff;
  /// When a test was last seen to start, and how many had by then.
  double BusyAt = now();
  uint64_t TestsWhenBusy = 0;
  bool HasExplainedWait = false;
};

} // namespace pma

#endif
