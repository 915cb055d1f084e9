//===- Conditionals.cpp - One branch of an #if ----------------------------===//

#include "runtime/lexical/Lexical.h"

using namespace pma;

void pma::findConditionals(const Tokens &Toks, UnitSink &Sink) {
  std::vector<std::vector<Span>> Open;
  for (Span Line : directivesOf(Toks)) {
    DirectiveKind Kind = kindOfDirective(Toks, Line);
    if (Kind == DirectiveKind::If)
      Open.emplace_back();
    else if (Open.empty() ||
             (Kind != DirectiveKind::Else && Kind != DirectiveKind::EndIf))
      continue;
    std::vector<Span> &Lines = Open.back();
    Lines.push_back(Line);
    if (Kind != DirectiveKind::EndIf)
      continue;
    Span Whole{Lines.front().Begin, Line.End};
    Sink.remove(Whole);
    for (size_t I = 0; I + 1 < Lines.size(); ++I)
      Sink.keepOnly(Whole, {Lines[I].End, Lines[I + 1].Begin});
    Open.pop_back();
  }
}
