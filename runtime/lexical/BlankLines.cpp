//===- BlankLines.cpp - Blank lines ---------------------------------------===//

#include "runtime/lexical/Lexical.h"

using namespace llvm;
using namespace pma;

void pma::findBlankLines(const Tokens &Toks, UnitSink &Sink) {
  Rewrite All = Sink.rewrite();
  StringRef Text = Toks.program().text();
  for (TokenIndex I = 1; I < Toks.size(); ++I) {
    uint32_t Begin = Toks.bytes(I - 1).End;
    StringRef Space = Text.slice(Begin, Toks.bytes(I).Begin);
    if (Toks.startsLine(I) && Space.count('\n') > 1 && Space.trim().empty())
      All.replaceBytes({uint32_t(Begin + Space.find('\n') + 1),
                        uint32_t(Begin + Space.rfind('\n') + 1)},
                       "");
  }
  Sink.add(All);
}
