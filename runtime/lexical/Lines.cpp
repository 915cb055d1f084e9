//===- Lines.cpp - Whole lines --------------------------------------------===//

#include "runtime/lexical/Lexical.h"

using namespace pma;

void pma::findLines(const Tokens &Toks, UnitSink &Sink) {
  for (TokenIndex I = 0; I < Toks.size(); ++I)
    if (Toks.startsLine(I))
      Sink.remove(Toks.restOfLine(I));
}
