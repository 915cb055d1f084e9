//===- MinimizeFlags.cpp - Drops the flags that a crash can spare ---------===//

#include "driver/bug/Bug.h"

using namespace llvm;
using namespace pma;

Error pma::minimizeFlags(Bug &B) {
  B.Box.Deadline -= TestsForReport * B.Seconds;
  // Most of a long command is noise, so runs of flags go first.
  for (size_t Length = B.Command.Flags.size(); Length; Length /= 2)
    for (size_t Start = 0; Start < B.Command.Flags.size();) {
      CompileCommand Fewer = B.Command;
      auto First = Fewer.Flags.begin() + ptrdiff_t(Start);
      Fewer.Flags.erase(
          First,
          First + ptrdiff_t(std::min(Length, Fewer.Flags.size() - Start)));
      if (!B.adoptIfItShows(Fewer))
        Start += Length;
    }
  B.quickenSymptom();
  return Error::success();
}
