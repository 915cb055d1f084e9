//===- Verdict.cpp - Whose fault the symptom is ---------------------------===//

#include "driver/bug/Kind.h"

using namespace llvm;
using namespace pma;

static Judgement verdictOf(const Finding &F) {
  if (!F.Objections.empty()) {
    std::string Reason;
    for (const Probe &Objection : F.Objections)
      Reason +=
          "Found by " + Objection.Subject + ":\n" + Objection.Detail + "\n";
    for (const Probe &Flag : F.WithFlag)
      if (Flag.isAbsent())
        Reason += Flag.Subject + " hides the difference.\n";
    return {Judgement::Program, Claim(StringRef(Reason).rtrim(), F.Objections)};
  }
  if (!F.Reproduction.shows())
    return Judgement::notKnown("The result did not show the symptom again.");
  for (const Guard &G : F.Waiting)
    if (G.Objecting != Guard::Blemishes)
      return Judgement::notKnown("There was no time to put the result to " +
                                 G.Title + ".");
  if (needsPlugin(F.Command))
    return Judgement::notKnown("The command loads a plugin, which may be at "
                               "fault.");
  return F.Is->judge(F);
}

Error pma::reachVerdict(Bug &B) {
  B.Fault = verdictOf(B);
  for (const Guard &G : B.Waiting)
    B.Unchecked.push_back(G.Title + ": there was no time for it");
  return Error::success();
}
