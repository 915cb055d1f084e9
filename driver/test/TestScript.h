//===- TestScript.h - The user's interestingness test -----------*- C++ -*-===//

#ifndef PMA_DRIVER_TEST_TESTSCRIPT_H
#define PMA_DRIVER_TEST_TESTSCRIPT_H

#include "driver/test/Test.h"

namespace pma {

class TestScript : public Test {
public:
  /// Fails if the test plainly cannot run.
  static llvm::Expected<TestScript> open(const Config &C, const Workspace &W);

  std::unique_ptr<Workers> makeWorkers(unsigned Jobs) override;
  llvm::StringRef text() const override { return Text; }
  llvm::Error explainRejection(const TestRun &Run) const override;

protected:
  TestSetup Setup;

private:
  std::string likelyCause(const TestRun &Run) const;
  std::string Text;
  bool IsCommand = false;
};

} // namespace pma

#endif
