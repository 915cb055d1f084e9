//===- MinimizeFlags.cpp - Drops the flags that a crash can spare ---------===//

#include "driver/bug/Bug.h"
#include "driver/bug/steps/Narrow.h"

using namespace llvm;
using namespace pma;

Error pma::dropLaunchers(Bug &B) {
  CompileCommand Plain = B.Command;
  Plain.Compiler = ArrayRef(Plain.Compiler).take_back(1 + Plain.isCC1());
  if (Plain.Compiler != B.Command.Compiler)
    B.adoptIfItShows(Plain);
  return Error::success();
}

Error pma::minimizeFlags(Bug &B) {
  B.Box.Deadline -= TestsForReport * B.Seconds;
  B.StopsEarly = true;
  std::vector<Words> Flags = B.Command.Flags;
  dropRuns(Flags, [&](const std::vector<Words> &Fewer) {
    CompileCommand Variant = B.Command;
    Variant.Flags = Fewer;
    placeOutput(Variant);
    return B.adoptIfItShows(Variant);
  });
  B.quickenSymptom();
  return Error::success();
}
