//===- Arguments.cpp - One place in all the lists after a name ------------===//

#include "runtime/lexical/Lexical.h"
#include "runtime/lexical/Outline.h"

using namespace llvm;
using namespace pma;

/// The items of the list that \p Bracket opens after \p Name.
static std::vector<Span> itemsAfter(const Tokens &Toks, TokenIndex Name,
                                    StringRef Bracket) {
  TokenIndex Open = Name + 1, Angle = Toks.closingAngle(Open);
  if (Bracket == "(" && Angle != NoToken)
    Open = Angle + 1;
  TokenIndex Close = Bracket == "<" ? Angle : Toks.partner(Open);
  if (Toks[Open] != Bracket || Close == NoToken)
    return {};
  return Toks.splitAtCommas({Open + 1, Close});
}

static void removeEachPlace(const Tokens &Toks, const Symbol &S,
                            StringRef Bracket, UnitSink &Sink) {
  std::vector<Span> Parameters = itemsAfter(Toks, S.Declared, Bracket);
  std::vector<Rewrite> Rewrites(Parameters.size(), Sink.rewrite());
  for (TokenIndex I : S.Places) {
    std::vector<Span> Items = itemsAfter(Toks, I, Bracket);
    // In `a.f(b)`, the first argument stands before the name.
    bool HasObject =
        Toks.isAny(I - 1, {".", "%"}) && Items.size() < Parameters.size();
    for (auto [R, Item] : zip(drop_begin(Rewrites, HasObject), Items))
      R.removeItem(Item);
  }
  for (const Rewrite &R : Rewrites)
    Sink.add(R);
}

void pma::findArguments(const Tokens &Toks, UnitSink &Sink) {
  for (const OtherFile &F : otherFiles(Toks))
    for (const Symbol &S : symbolsOf(F))
      for (StringRef Bracket : {"(", "<"})
        removeEachPlace(Toks, S, Bracket, Sink);
}
