//===- LimitMemory.cpp - Bounds the compilers by the original's use -------===//

#include "driver/bug/Steps.h"

using namespace llvm;
using namespace pma;

/// Whether the compilers work under a hard limit on memory. One that was built
/// with a sanitizer reserves terabytes before it reads anything.
static bool startUnderLimit(Bug &B) {
  constexpr double MostSeconds = 1;
  Program Empty;
  for (size_t I = 0; I < B.Names.size(); ++I)
    Empty.addFile("");
  std::vector<Check> Starts;
  for (std::optional<CompileCommand> Command : {{B.Command}, B.Good})
    if (Command) {
      // A header would only make it slow.
      erase_if(Command->Flags, [](const Words &Flag) {
        return isPreprocessorFlag(nameOf(Flag));
      });
      Command->Flags.push_back({"-w"});
      Command->Action = {"-fsyntax-only"};
      Command->Sources = B.Names;
      Starts.push_back({.What = {Command->words()}});
      Starts.back().What.Seconds = MostSeconds;
    }
  B.Box.setPaths(B.Names);
  return all_of(B.Box.evaluateAll(Starts, Empty),
                std::mem_fn(&TestRun::passed));
}

Error pma::limitMemory(Bug &B) {
  MemoryLimit &Memory = B.Box.Memory;
  if (!Memory.Bytes)
    Memory.Bytes = memoryLimitFor(B.Box.PeakBytes, B.Box.slots());
  // If the bug is a request for too much memory, ours would be taken for it.
  // A sanitizer may be only in the one of the compiler's programs that fails.
  Memory.IsHard = !showsLackOfMemory(B.Output) && !B.Symptom.What.MostBytes &&
                  !StringRef(B.Output).contains("Sanitizer: ");
  if (Memory.IsHard)
    Memory.IsHard = startUnderLimit(B);
  return Error::success();
}
