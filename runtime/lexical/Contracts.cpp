//===- Contracts.cpp - Fewer and simpler contracts ------------------------===//

#include "runtime/lexical/Lexical.h"
#include "runtime/lexical/NewSyntax.h"

using namespace pma;

void pma::findContracts(const Tokens &Toks, UnitSink &Sink) {
  for (TokenIndex I = 0; I < Toks.size(); ++I) {
    const Span Contract = contractAt(Toks, I);
    if (!Contract)
      continue;
    Sink.remove(Contract);
    const Span Inside{Toks.partner(Contract.End - 1) + 1, Contract.End - 1};
    Sink.replace(Inside, "1");
    // A postcondition may name the result.
    if (Toks[Inside.Begin + 1] == ":") {
      Sink.replace({Inside.Begin + 2, Inside.End}, "1");
      Sink.replace({Inside.Begin + 2, Inside.End}, Toks[Inside.Begin]);
    }
  }
}
