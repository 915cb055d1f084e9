//===- Unwrap.cpp - What a block holds, in the place of the block ---------===//

#include "runtime/lexical/Lexical.h"
#include "runtime/lexical/Outline.h"

using namespace llvm;
using namespace pma;

/// Each level gives up only its own columns, so nested blocks can be unwrapped
/// in one candidate.
static void unwrap(const Tokens &Toks, Span Whole, Span Body, UnitSink &Sink) {
  if (!Body)
    return;
  Rewrite R = Sink.rewrite();
  R.cutBytes({Toks.bytes(Whole.Begin).Begin, Toks.bytes(Body.Begin).Begin});
  if (Body.End < Whole.End)
    R.cutBytes({Toks.bytes(Body).End, Toks.bytes(Whole).End});
  uint32_t Outer = indentationOf(Toks, Whole.Begin).size(),
           Inner = indentationOf(Toks, Body.Begin).size();
  if (Toks.startsLine(Whole.Begin) && Toks.startsLine(Body.Begin) &&
      Outer < Inner)
    for (TokenIndex I = Body.Begin + 1; I < Body.End; ++I)
      if (Span Space = Toks.startsLine(I) ? indentationOf(Toks, I) : Span();
          Space.size() >= Inner)
        R.cutBytes({Space.Begin + Outer, Space.Begin + Inner});
  Sink.add(R);
}

void pma::findUnwrap(const Tokens &Toks, UnitSink &Sink) {
  // A line has an edit for each block around it. Deeper ones wait their turn.
  constexpr size_t MaxDepth = 32;
  for (const OtherFile &F : otherFiles(Toks)) {
    SmallVector<Span> Around;
    for (const Statement &S : outlineOf(F)) {
      while (!Around.empty() && Around.back().End <= S.Whole.Begin)
        Around.pop_back();
      Around.push_back(S.Whole);
      if (Around.size() <= MaxDepth)
        for (const Arm &Branch : S.Arms)
          unwrap(Toks, S.Whole, Branch.Body, Sink);
    }
  }
}
