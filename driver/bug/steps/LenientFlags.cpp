//===- LenientFlags.cpp - What maintainers ask about wrong code first -----===//

#include "driver/bug/Bug.h"

using namespace llvm;
using namespace pma;

Error pma::tryLenientFlags(Bug &B) {
  Words Flags{"-fno-strict-aliasing", "-fwrapv"};
  erase_if(Flags, [&](StringRef Flag) {
    return is_contained(B.Command.flagWords(), Flag);
  });
  std::vector<builtin::Build> Builds;
  for (const std::string &Flag : Flags)
    Builds.push_back(B.badBuildOf(withFlags(B.Command, {Flag})));
  std::string Text;
  for (auto [Flag, Run] : zip(Flags, B.observe(Builds)))
    if (Run.Seen.Run && B.Right)
      Text += Flag + (Run.Seen.behavesLike(*B.Right)
                          ? " hides the difference.\n"
                          : " does not hide the difference.\n");
  B.Evidence.emplace_back("With more lenient rules", Text);
  return Error::success();
}
