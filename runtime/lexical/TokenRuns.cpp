//===- TokenRuns.cpp - Runs of tokens -------------------------------------===//

#include "runtime/lexical/Lexical.h"

using namespace pma;

void pma::findTokenRuns(const Tokens &Toks, UnitSink &Sink) {
  // A bracket group counts as one step of a run.
  constexpr unsigned MaxSteps = 5;
  for (TokenIndex I = 0; I < Toks.size(); ++I) {
    TokenIndex End = I;
    for (unsigned Step = 0; Step < MaxSteps && !Toks.closes(End); ++Step) {
      TokenIndex Angle = Toks.closingAngle(End);
      End = Angle == NoToken ? Toks.skip(End) : Angle + 1;
      if (End > I + 1)
        Sink.remove({I, End});
    }
    // Runs across a border join neighbours: `} {` or `) ; f (`.
    if (Toks.closes(I))
      for (End = I + 1; End < I + MaxSteps; ++End)
        if (Toks.opens(End) && Toks[End] == Toks[Toks.partner(I)])
          Sink.remove({I, End + 1});
  }
}
