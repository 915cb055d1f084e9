#include "driver/bug/steps/SlowPass.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace pma;

std::optional<TimedPass> pma::slowestPassIn(StringRef Report) {
  // GCC starts a line with the name, and LLVM ends it with the wall time and
  // the name.
  static const Regex OfGCC("^ ([^ |][^:]*[^ ]) *: *([0-9.]+) \\("),
      OfLLVM("([0-9.]+) \\( *[0-9.]+%\\) +([0-9]+ +)?([A-Za-z].*)$"),
      HoldsOthers("^(phase |TOTAL|Total|callgraph (functions|ipa)|Clang front|"
                  "Front end|Code Generation Time|Optimizer|Machine code gen)"
                  "|Adaptor|PassManager|Wrapper|DevirtSCC");
  std::optional<TimedPass> Slowest;
  SmallVector<StringRef, 4> Parts;
  for (StringRef Line : split(Report, '\n')) {
    TimedPass Next;
    if (OfGCC.match(Line, &Parts) && to_float(Parts[2], Next.Seconds))
      Next.Name = Parts[1];
    else if (OfLLVM.match(Line, &Parts) && to_float(Parts[1], Next.Seconds))
      Next.Name = Parts[3].split(" #").first;
    if (!Next.Name.empty() && !HoldsOthers.match(Next.Name) &&
        (!Slowest || Next.Seconds > Slowest->Seconds))
      Slowest = Next;
  }
  return Slowest;
}
