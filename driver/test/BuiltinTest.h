//===- BuiltinTest.h - Checks as the test of a reduction --------*- C++ -*-===//

#ifndef PMA_DRIVER_TEST_BUILTINTEST_H
#define PMA_DRIVER_TEST_BUILTINTEST_H

#include "driver/test/Test.h"

namespace pma {

class BuiltinTest final : public Test {
public:
  BuiltinTest(llvm::ArrayRef<Check> Checks, Words Paths,
              const SearchOptions &Options);

  std::unique_ptr<Workers> makeWorkers(unsigned Jobs) override;
  llvm::StringRef text() const override { return Script; }
  llvm::Error explainRejection(const TestRun &Run) const override;
  Schedule *schedule() override { return &Checks; }

private:
  Schedule Checks;
  Words Paths;
  std::string Script;
  /// The second is all that a checkpoint would wait. A slower candidate could
  /// never be saved.
  double Timeout, FullSeconds;
};

} // namespace pma

#endif
