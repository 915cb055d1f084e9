//===- Token.cpp - Single tokens ------------------------------------------===//

#include "runtime/lexical/Lexical.h"

using namespace pma;

void pma::findToken(const Tokens &Toks, UnitSink &Sink) {
  for (TokenIndex I = 0; I < Toks.size(); ++I)
    if (Toks.partner(I) == NoToken)
      Sink.remove({I, I + 1});
}
