//===- ListItems.cpp - Items between commas -------------------------------===//

#include "runtime/lexical/Lexical.h"

using namespace pma;

void pma::findListItems(const Tokens &Toks, UnitSink &Sink) {
  forEachGroup(Toks, [&](Span, Span Inside, Span) {
    std::vector<Span> Items = Toks.splitAtCommas(Inside);
    if (Items.size() > 1 && Toks.find(Inside, ";") == NoToken)
      for (Span Item : Items)
        Sink.removeItem(Item);
  });
}
