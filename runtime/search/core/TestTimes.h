//===- TestTimes.h - How long tests take, and may take ----------*- C++ -*-===//

#ifndef PMA_RUNTIME_SEARCH_CORE_TESTTIMES_H
#define PMA_RUNTIME_SEARCH_CORE_TESTTIMES_H

#include "runtime/exec/Workers.h"
#include <deque>

namespace pma {

class TestTimes {
public:
  /// \p Run is counted as having taken \p Seconds.
  void learn(const TestRun &Run, double Seconds);
  bool hasSeenPass() const { return !Passes.empty(); }
  /// When to cut off a test, and a program that it has built. Both need a pass.
  double limit(bool RunsProgram) const;
  double programLimit() const;
  /// The CPU seconds after which any process of a test is taken to hang; and
  /// the same for a program that the test has built.
  double hangOfTool() const;
  double hangOfProgram() const;

  double usual() const { return Mean; }
  double lastPass() const { return hasSeenPass() ? Passes.back() : Mean; }
  double total() const { return Total; }

private:
  /// The seconds of the last few tests that passed, and of their programs.
  std::deque<double> Passes, Programs;
  /// The same for the slowest that ever passed.
  double SlowestPass = 0, SlowestProgram = 0;
  double Mean = 0, Total = 0;
  /// Multiplies the limits, after tests were cut off.
  double Leniency = 1;
};

} // namespace pma

#endif
