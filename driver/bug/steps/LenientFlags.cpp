//===- LenientFlags.cpp - What maintainers ask about wrong code first -----===//

#include "driver/bug/Steps.h"
#include "runtime/text/Tokens.h"

using namespace llvm;
using namespace pma;

static bool usesFloatingPoint(const Program &Files) {
  const Tokens Toks(Files);
  for (TokenIndex I = 0; I < Toks.size(); ++I)
    if (Toks.isAny(I, {"float", "double"}))
      return true;
  return false;
}

Error pma::tryLenientFlags(Bug &B) {
  if (!B.Right)
    return Error::success();
  const Words Given = B.Command.flagWords();
  std::vector<Words> Flags{{"-fno-strict-aliasing"}, {"-fwrapv"}};
  if (usesFloatingPoint(B.Files))
    Flags.push_back(
        {is_contained(Given, "-ffast-math") || is_contained(Given, "-Ofast")
             ? "-fno-fast-math"
             : "-ffp-contract=off"});
  // What two machines do differently needs no optimizer.
  if (B.Symptom.What.Launcher != B.Symptom.Reference.Launcher)
    Flags.push_back({"-O0"});
  erase_if(Flags,
           [&](const Words &Flag) { return is_contained(Given, Flag[0]); });
  for (auto [Flag, Answer] : zip(Flags, B.probeWith(Flags))) {
    B.Claims.emplace_back(
        "With other flags",
        Claim(Flag[0] + (Answer.shows() ? " does not hide" : " hides") +
                  " the difference.",
              Answer));
    B.WithFlag.push_back({Answer.Result, Flag[0], Answer.Detail});
  }
  return Error::success();
}
