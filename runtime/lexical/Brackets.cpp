//===- Brackets.cpp - Groups in brackets ----------------------------------===//

#include "runtime/lexical/Lexical.h"

using namespace pma;

/// Each level has deletions that fail without telling anything of the next. So
/// deeper than this, only the levels that are powers of two are looked at.
constexpr size_t DenseLevels = 64;

void pma::forEachGroup(const Tokens &Toks,
                       llvm::function_ref<void(Span, Span, Span)> Visit) {
  std::vector<Span> Around;
  for (TokenIndex I = 0; I < Toks.size(); ++I) {
    TokenIndex Close = Toks.opens(I) ? Toks.partner(I) : Toks.closingAngle(I);
    if (Close == NoToken)
      continue;
    while (!Around.empty() && Around.back().End <= I)
      Around.pop_back();
    Span Group = Around.emplace_back(Span{I, Close + 1});
    if (Around.size() < DenseLevels)
      Visit(Group, Span{I + 1, Close}, Span());
    else if (llvm::isPowerOf2_64(Around.size()))
      Visit(Group, Span{I + 1, Close}, Around.front());
  }
}

void pma::findBrackets(const Tokens &Toks, UnitSink &Sink) {
  forEachGroup(Toks, [&](Span Group, Span Inside, Span Outermost) {
    Sink.remove(Inside);
    Sink.remove(Group);
    Sink.keepOnly(Group, Inside);
    if (Outermost)
      Sink.keepOnly(Outermost, Group);
    if (Toks[Group.Begin] == "{" && Toks[Group.End] != ";")
      Sink.replace(Group, ";");
  });
}
