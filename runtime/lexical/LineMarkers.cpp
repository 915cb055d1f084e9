//===- LineMarkers.cpp - Line markers -------------------------------------===//

#include "runtime/lexical/Lexical.h"

using namespace pma;

void pma::findLineMarkers(const Tokens &Toks, UnitSink &Sink) {
  for (Span Line : directivesOf(Toks))
    if (kindOfDirective(Toks, Line) == DirectiveKind::LineMarker)
      Sink.remove(Line);
}
