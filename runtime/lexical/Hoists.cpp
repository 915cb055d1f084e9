//===- Hoists.cpp - What brackets hold, in the place of their holder ------===//
//
// In `class A { f() { for (x) { g(); } } }` no single level may be valid
// without the others, and yet `g();` can take the place of the whole class.
//
//===----------------------------------------------------------------------===//

#include "runtime/lexical/Lexical.h"
#include "runtime/lexical/Outline.h"

using namespace llvm;
using namespace pma;

/// The brackets that \p Open opens, with the head that leads up to them.
static Span phraseOf(const OtherFile &F, TokenIndex Open) {
  constexpr unsigned MaxSteps = 16;
  const Tokens &Toks = F.Toks;
  TokenIndex Begin = Open;
  for (unsigned Step = 0; Step < MaxSteps && Begin > F.Whole.Begin; ++Step) {
    const TokenIndex Before = Begin - 1;
    if (Toks.opens(Before) || Toks.isAny(Before, {";", ",", "}", "="}) ||
        (Begin != Open && Toks.startsLine(Begin)))
      break;
    Begin = Toks.closes(Before) ? Toks.partner(Before) : Before;
  }
  return {Begin, Toks.skip(Open)};
}

void pma::findHoists(const Tokens &Toks, UnitSink &Sink) {
  // Of the phrases further out than these, only the outermost is replaced.
  constexpr size_t NearestLevels = 3;
  for (const OtherFile &F : otherFiles(Toks)) {
    SmallVector<Span> Around;
    for (TokenIndex I = F.Whole.Begin; I < F.Whole.End; ++I) {
      if (!Toks.opens(I))
        continue;
      while (!Around.empty() && Around.back().End <= I)
        Around.pop_back();
      Around.push_back(phraseOf(F, I));
      // A block can stand only for a phrase that ends in a block.
      auto Hoist = [&](Span Holder) {
        if ((Toks[I] == "{") == (Toks[Holder.End - 1] == "}"))
          Sink.keepOnly(Holder, {I + 1, Toks.partner(I)});
      };
      if (Toks.partner(I) == I + 1)
        continue;
      for_each(ArrayRef(Around).take_back(NearestLevels), Hoist);
      Hoist(Around.front());
    }
  }
}
