//===- Brackets.cpp - Bracket groups and the lists inside them ------------===//

#include "runtime/lexical/Lexical.h"

using namespace pma;

template <typename Visitor>
static void forEachGroup(const Tokens &Toks, Visitor Visit) {
  for (TokenIndex I = 0; I < Toks.size(); ++I) {
    TokenIndex Close = Toks.opens(I) ? Toks.partner(I) : Toks.closingAngle(I);
    if (Close != NoToken)
      Visit(Span{I, Close + 1}, Span{I + 1, Close});
  }
}

void pma::findBrackets(const Tokens &Toks, UnitSink &Sink) {
  forEachGroup(Toks, [&](Span Group, Span Inside) {
    Sink.remove(Inside);
    Sink.remove(Group);
    Sink.keepOnly(Group, Inside);
    if (Toks[Group.Begin] == "{" && Toks[Group.End] != ";")
      Sink.replace(Group, ";");
  });
}

void pma::findListItems(const Tokens &Toks, UnitSink &Sink) {
  forEachGroup(Toks, [&](Span, Span Inside) {
    std::vector<Span> Items = Toks.splitAtCommas(Inside);
    if (Items.size() > 1 && Toks.find(Inside, ";") == NoToken)
      for (Span Item : Items)
        Sink.removeItem(Item);
  });
}
