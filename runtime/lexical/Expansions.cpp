//===- Expansions.cpp - Simpler `template for` statements -----------------===//

#include "runtime/lexical/Lexical.h"
#include "runtime/lexical/NewSyntax.h"

using namespace llvm;
using namespace pma;

void pma::findExpansions(const Tokens &Toks, UnitSink &Sink) {
  for (TokenIndex I = 0; I < Toks.size(); ++I) {
    const Expansion For = expansionAt(Toks, I);
    if (!For)
      continue;
    Sink.remove(For.Head);
    Sink.remove({I, I + 1});
    Sink.replace(For.Body, ";");
    for (StringRef Range : {"{}", "{0}"})
      Sink.replace(For.Range, Range);
    Sink.replace(For.Variable, "auto _");
    if (Toks[For.Range.Begin] != "{")
      continue;
    const Span Inside{For.Range.Begin + 1, For.Range.End - 1};
    for (Span Item : Toks.splitAtCommas(Inside)) {
      Sink.removeItem(Item);
      Sink.add(Sink.rewrite()
                   .replace({I, For.Variable.Begin}, "{")
                   .replace({For.Variable.End, Item.Begin}, "=")
                   .replace({Item.End, For.Body.Begin}, ";")
                   .insertAfter(For.Body.End - 1, "}"));
    }
  }
}
