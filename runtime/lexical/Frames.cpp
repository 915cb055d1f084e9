//===- Frames.cpp - Words that enclose a value ----------------------------===//
//
// Many languages pair words as others pair brackets: `CASE WHEN a THEN b END`,
// or `if a; then b; fi`. Neither end can go without the other.
//
//===----------------------------------------------------------------------===//

#include "runtime/lexical/Lexical.h"
#include "runtime/lexical/Outline.h"

using namespace llvm;
using namespace pma;

void pma::findFrames(const Tokens &Toks, UnitSink &Sink) {
  // A group in brackets is one step.
  constexpr unsigned MaxStepsBefore = 5, MaxStepsInside = 3;
  for (const OtherFile &F : otherFiles(Toks)) {
    // The pairs of a known language are in its row of the table.
    if (!F.Rules.isLexedByClang())
      continue;
    auto StepBack = [&](TokenIndex I) {
      return I == NoToken || I == F.Whole.Begin || Toks.opens(I - 1) ? NoToken
             : Toks.closes(I - 1) ? Toks.partner(I - 1)
                                  : I - 1;
    };
    for (TokenIndex Closer = F.Whole.Begin; Closer < F.Whole.End; ++Closer) {
      const TokenIndex After = Closer + 1;
      if (!Toks.isWord(Closer) || Toks.opens(After) || Toks[Closer - 1] == ".")
        continue;
      TokenIndex Value = Closer;
      for (unsigned Inside = 0; Inside < MaxStepsInside; ++Inside) {
        Value = StepBack(Value);
        if (Value == NoToken || Toks.opens(Value) || !Toks.isWord(Value - 1))
          continue;
        TokenIndex Opener = Value;
        for (unsigned Before = 0; Before < MaxStepsBefore; ++Before)
          if (Toks.isWord(Opener = StepBack(Opener)))
            Sink.keepOnly({Opener, After}, {Value, Closer});
      }
    }
  }
}
