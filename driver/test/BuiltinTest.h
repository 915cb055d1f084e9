//===- BuiltinTest.h - Checks as the test of a reduction --------*- C++ -*-===//

#ifndef PMA_DRIVER_TEST_BUILTINTEST_H
#define PMA_DRIVER_TEST_BUILTINTEST_H

#include "driver/test/Test.h"

namespace pma {

/// Runs first the checks that reject most for their cost.
class BuiltinTest final : public Test {
public:
  /// \p Script is the same test, printed.
  BuiltinTest(std::vector<builtin::Check> Checks, Words Paths,
              std::string Script)
      : Checks(std::move(Checks)), Paths(std::move(Paths)),
        Script(std::move(Script)) {}

  std::unique_ptr<Workers> makeWorkers(unsigned Jobs) override;
  llvm::StringRef text() const override { return Script; }
  llvm::Error explainRejection(const TestRun &Run) const override;

private:
  std::vector<builtin::Check> Checks;
  Words Paths;
  std::string Script;
};

} // namespace pma

#endif
