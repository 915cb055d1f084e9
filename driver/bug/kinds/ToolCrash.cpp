//===- ToolCrash.cpp - A crash of clang-tidy and its like -----------------===//
//
// Such a tool takes `FILE -- FLAGS`, or finds the flags in a database; see
// input/ToolCommand.h. The Clang beside it preprocesses the source.
//
//===----------------------------------------------------------------------===//

#include "driver/bug/kinds/Crash.h"

using namespace llvm;
using namespace pma;

namespace {

class ToolCrash final : public Crash {
  Probe read(const Bug &B, const TestRun &Run) const override {
    // A version that lacks the check has nothing to run.
    if (StringRef(Run.Seen.Log).contains("no checks enabled"))
      return {Probe::CannotTell, "", "lacks the check"};
    return Crash::read(B, Run);
  }

  Judgement judge(const Finding &F) const override {
    return {Judgement::Compiler,
            Claim("No input, valid or not, may crash a tool.", F.Reproduction),
            /*IsCertain=*/true};
  }

  Wording describe(const Finding &F) const override {
    Wording Said = Crash::describe(F);
    if (!F.Guilty.Name.empty() &&
        !StringRef(Said.Title).contains(F.Guilty.Name))
      Said.Title += " (" + F.Guilty.Name + ")";
    Said.Keywords.insert(Said.Keywords.begin(), stemOfProgram(F.Command));
    return Said;
  }

  std::optional<Expectation> expectation(const Finding &) const override {
    return Expectation{.Compile = Expectation::AcceptsOrRejects,
                       .Forbidden = AnyCrash};
  }
};

} // namespace

const Kind &pma::toolCrashKind() {
  static const ToolCrash Instance;
  return Instance;
}
