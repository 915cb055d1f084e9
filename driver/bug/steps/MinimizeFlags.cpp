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

/// Tells of the files outside the report that the command still reads.
static void noteOtherFiles(Bug &B) {
  std::string Paths;
  for (StringRef Word : B.Command.flagWords())
    if (StringRef Path = Word.substr(Word.find('/'));
        sys::fs::is_regular_file(Path))
      Paths += Path.str() + "\n";
  if (Paths.empty())
    return;
  B.Evidence.emplace_back("Other files that the command needs", Paths);
  B.notice("the result does not stand alone; the report lists what it needs");
}

Error pma::minimizeFlags(Bug &B) {
  B.Box.Deadline -= TestsForReport * B.Seconds;
  B.StopsEarly = true;
  cantFail(dropLaunchers(B));
  std::vector<Words> Flags = B.Command.Flags;
  dropRuns(Flags, [&](const std::vector<Words> &Fewer) {
    CompileCommand Variant = B.Command;
    Variant.Flags = Fewer;
    placeOutput(Variant);
    return B.adoptIfItShows(Variant);
  });
  B.quickenSymptom();
  noteOtherFiles(B);
  return Error::success();
}
