//===- Directives.cpp - Lines of the preprocessor -------------------------===//

#include "runtime/lexical/Lexical.h"
#include "runtime/lexical/Names.h"

using namespace llvm;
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

/// The `#define` lines of \p Scope to whose macros nothing there leads. One
/// that is empty or has a reserved name may be a switch for a header, and is
/// left out.
static std::vector<Span> unusedMacros(const Tokens &Toks, Span Scope) {
  StringMap<std::vector<Span>> Unused;
  std::vector<Span> Live;
  for (TokenIndex I = Scope.Begin; I < Scope.End;) {
    Span Line = Toks.restOfLine(I);
    if (Toks[I] == "#" && Toks[I + 1] == "define" && Line.size() > 3 &&
        !isReservedName(Toks[I + 2]))
      Unused[Toks[I + 2]].push_back(Line);
    else
      Live.push_back(Line);
    I = Line.End;
  }
  while (!Live.empty() && !Unused.empty()) {
    const Span Line = Live.back();
    Live.pop_back();
    for (TokenIndex I = Line.Begin; I < Line.End; ++I)
      if (auto Used = Unused.find(Toks[I]); Used != Unused.end()) {
        append_range(Live, Used->second);
        Unused.erase(Used);
      }
  }
  std::vector<Span> Lines;
  for (const auto &Entry : Unused)
    append_range(Lines, Entry.second);
  sort(Lines);
  return Lines;
}

void pma::findDirectives(const Tokens &Toks, UnitSink &Sink) {
  const std::vector<Span> Lines = directivesOf(Toks);
  for (Span Line : Lines)
    if (kindOfDirective(Toks, Line) == DirectiveKind::Other)
      Sink.remove(Line);
  if (none_of(Lines,
              [&](Span Line) { return Toks[Line.Begin + 1] == "define"; }))
    return;
  // A header has hundreds of macros, and any group of them is likely to hold
  // one that is needed. So those that nothing uses also go together.
  const bool SharesMacros = any_of(Lines, [&](Span Line) {
    return Toks[Line.Begin + 1] == "include" && Toks.isString(Line.Begin + 2);
  });
  const Span Whole{0, Toks.size()};
  Rewrite AllUnused = Sink.rewrite();
  for (Span Scope : SharesMacros ? ArrayRef(Whole) : Toks.files())
    for (Span Line : unusedMacros(Toks, Scope))
      AllUnused.remove(Line);
  Sink.add(AllUnused);
}
