//===- MinimizeFlags.cpp - Drops the flags that a crash can spare ---------===//

#include "driver/bug/Bug.h"

using namespace llvm;
using namespace pma;

Error pma::minimizeFlags(Bug &B) {
  B.Box.Deadline -= TestsForReport * B.Seconds;
  // No backtrace is waited for, unless the signature may be an echo of the
  // code.
  Words &StopAt = B.Symptom.What.Quick.StopAt;
  if (B.Symptom.Wants == builtin::Expect::Crashes &&
      B.C.Search.uses(Mechanism::EarlyStop) &&
      !shows(B.Files.text(), B.Symptom.Texts))
    StopAt = B.Symptom.Texts;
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
  StopAt.clear();
  return Error::success();
}
