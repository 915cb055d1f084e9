//===- Vetting.h - Whether the test can be believed -------------*- C++ -*-===//

#ifndef PMA_DRIVER_REDUCE_VETTING_H
#define PMA_DRIVER_REDUCE_VETTING_H

#include "driver/test/Test.h"
#include <deque>

namespace pma {

class Vetting {
public:
  Vetting(Session &S, Test &Judge,
          std::function<void(const llvm::Twine &)> Notice)
      : S(S), Judge(Judge), Notice(std::move(Notice)), Recent{S.best()} {}

  /// The test must not accept empty files; and with \p RunsOriginal it must
  /// accept the original.
  llvm::Error checkTest(bool RunsOriginal);
  /// Keeps a text that has been saved, in case the result fails its check.
  void remember(const Program &Saved);
  /// Tests the result once more. If it has passed only by luck, goes back to an
  /// earlier text and returns true. Fails if the test no longer accepts any
  /// text, since its refusals then meant nothing.
  llvm::Expected<bool> checkResult();

private:
  std::optional<TestRun> examineBeside(Trial Other);

  Session &S;
  Test &Judge;
  std::function<void(const llvm::Twine &)> Notice;
  /// The last texts that were saved, the latest last.
  std::deque<std::shared_ptr<const Program>> Recent;
  /// The test has been seen to accept a text.
  bool HasPassed = false;
};

} // namespace pma

#endif
