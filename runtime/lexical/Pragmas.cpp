//===- Pragmas.cpp - All #pragma lines at once ----------------------------===//

#include "runtime/lexical/Lexical.h"

using namespace pma;

// A `push` cannot go without its `pop`, nor need the others stay.
void pma::findPragmas(const Tokens &Toks, UnitSink &Sink) {
  Rewrite All = Sink.rewrite();
  for (Span Line : directivesOf(Toks))
    if (Toks[Line.Begin + 1] == "pragma")
      All.remove(Line);
  Sink.add(All);
}
