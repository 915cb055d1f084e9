//===- Directives.cpp - Lines of the preprocessor -------------------------===//

#include "runtime/lexical/Lexical.h"

using namespace pma;

std::vector<Span> pma::directivesOf(const Tokens &Toks) {
  std::vector<Span> Lines;
  for (TokenIndex I = 0; I < Toks.size(); ++I)
    if (Toks.startsLine(I) && Toks.inDirective(I))
      Lines.push_back(Toks.restOfLine(I));
  return Lines;
}

DirectiveKind pma::kindOfDirective(const Tokens &Toks, Span Line) {
  TokenIndex Word = Line.Begin + 1;
  if (Toks.isNumber(Word) || Toks[Word] == "line")
    return DirectiveKind::LineMarker;
  if (Toks.isAny(Word, {"if", "ifdef", "ifndef"}))
    return DirectiveKind::If;
  if (Toks.isAny(Word, {"elif", "elifdef", "elifndef", "else"}))
    return DirectiveKind::Else;
  return Toks[Word] == "endif" ? DirectiveKind::EndIf : DirectiveKind::Other;
}

void pma::findDirectives(const Tokens &Toks, UnitSink &Sink) {
  for (Span Line : directivesOf(Toks))
    if (kindOfDirective(Toks, Line) == DirectiveKind::Other)
      Sink.remove(Line);
}
