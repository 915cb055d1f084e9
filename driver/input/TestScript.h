//===- TestScript.h - The user's interestingness test -----------*- C++ -*-===//

#ifndef PMA_DRIVER_INPUT_TESTSCRIPT_H
#define PMA_DRIVER_INPUT_TESTSCRIPT_H

#include "driver/input/Workspace.h"
#include "driver/options/Config.h"
#include "runtime/exec/Workers.h"

namespace pma {

class TestScript {
public:
  /// Fails if the test plainly cannot run.
  static llvm::Expected<TestScript> open(const Config &C, const Workspace &W);

  const TestSetup &setup() const { return Setup; }
  /// The script or command; empty for a binary.
  llvm::StringRef text() const { return Text; }

  /// What happened when \p Run rejected the original, and the likely cause.
  llvm::Error explainRejection(const TestRun &Run) const;

private:
  std::string likelyCause(const TestRun &Run) const;

  TestSetup Setup;
  std::string Text;
  bool IsCommand = false;
};

} // namespace pma

#endif
