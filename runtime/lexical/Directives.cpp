//===- Directives.cpp - Preprocessor lines and conditionals ---------------===//

#include "runtime/lexical/Lexical.h"

using namespace pma;

std::vector<Span> pma::directivesOf(const Tokens &Toks) {
  std::vector<Span> Lines;
  for (TokenIndex I = 0; I < Toks.size(); ++I)
    if (Toks.startsLine(I) && Toks.inDirective(I))
      Lines.push_back(Toks.restOfLine(I));
  return Lines;
}

static bool isLineMarker(const Tokens &Toks, Span Line) {
  return Toks.isNumber(Line.Begin + 1) || Toks[Line.Begin + 1] == "line";
}

static bool startsConditional(const Tokens &Toks, Span Line) {
  return Toks.isAny(Line.Begin + 1, {"if", "ifdef", "ifndef"});
}

static bool continuesConditional(const Tokens &Toks, Span Line) {
  return Toks.isAny(Line.Begin + 1,
                    {"elif", "elifdef", "elifndef", "else", "endif"});
}

void pma::findLineMarkers(const Tokens &Toks, UnitSink &Sink) {
  for (Span Line : directivesOf(Toks))
    if (isLineMarker(Toks, Line))
      Sink.remove(Line);
}

void pma::findDirectives(const Tokens &Toks, UnitSink &Sink) {
  for (Span Line : directivesOf(Toks))
    if (!isLineMarker(Toks, Line) && !startsConditional(Toks, Line) &&
        !continuesConditional(Toks, Line))
      Sink.remove(Line);
}

// A `push` cannot go without its `pop`, nor need the others stay.
void pma::findPragmas(const Tokens &Toks, UnitSink &Sink) {
  Rewrite All = Sink.rewrite();
  for (Span Line : directivesOf(Toks))
    if (Toks[Line.Begin + 1] == "pragma")
      All.remove(Line);
  Sink.add(All);
}

void pma::findConditionals(const Tokens &Toks, UnitSink &Sink) {
  std::vector<std::vector<Span>> Open;
  for (Span Line : directivesOf(Toks)) {
    if (startsConditional(Toks, Line))
      Open.emplace_back();
    else if (Open.empty() || !continuesConditional(Toks, Line))
      continue;
    std::vector<Span> &Lines = Open.back();
    Lines.push_back(Line);
    if (Toks[Line.Begin + 1] != "endif")
      continue;
    Span Whole{Lines.front().Begin, Line.End};
    Sink.remove(Whole);
    for (size_t I = 0; I + 1 < Lines.size(); ++I)
      Sink.keepOnly(Whole, {Lines[I].End, Lines[I + 1].Begin});
    Open.pop_back();
  }
}
