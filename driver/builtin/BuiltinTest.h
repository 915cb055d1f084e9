//===- BuiltinTest.h - A recipe as the test of a reduction ------*- C++ -*-===//

#ifndef PMA_DRIVER_BUILTIN_BUILTINTEST_H
#define PMA_DRIVER_BUILTIN_BUILTINTEST_H

#include "driver/Test.h"
#include "runtime/recipe/Recipe.h"

namespace pma {

/// Runs first the checks that reject most for their cost, and tells the search
/// whether a rejected candidate compiled.
class BuiltinTest : public Test {
public:
  BuiltinTest(Recipe What, Words Paths)
      : What(std::move(What)), Paths(std::move(Paths)),
        Text(this->What.script()) {}

  std::unique_ptr<Workers> makeWorkers(unsigned Jobs) override;
  llvm::StringRef text() const override { return Text; }
  llvm::Error explainRejection(const TestRun &Run) const override;

  /// The seconds that each check takes; equal if left empty.
  std::vector<double> Costs;
  /// Some check rejects what does not compile.
  bool WantsValidCode = false;

protected:
  Recipe What;
  Words Paths;
  std::string Text;
};

} // namespace pma

#endif
