//===- Literals.cpp - Shorter numbers and strings -------------------------===//

#include "runtime/lexical/Lexical.h"

using namespace llvm;
using namespace pma;

static void shrinkNumber(const Tokens &Toks, TokenIndex I, UnitSink &Sink) {
  StringRef Text = Toks[I], Digits = Text.rtrim("uUlL");
  if (Text.size() == 1)
    return;
  uint64_t Value = 0;
  bool IsInteger = !Digits.getAsInteger(0, Value);
  std::string Decimal = IsInteger ? std::to_string(Value) : "";
  for (StringRef Smaller : {StringRef("1"), StringRef(Decimal).take_front(2),
                            StringRef(Decimal).take_front(Decimal.size() / 2),
                            StringRef(Decimal), Digits})
    if (!Smaller.empty() && Smaller.size() < Text.size())
      Sink.replace({I, I + 1}, Smaller);
}

static void shrinkString(const Tokens &Toks, TokenIndex I, UnitSink &Sink) {
  StringRef Text = Toks[I];
  size_t Open = Text.find('"') + 1, Close = Text.rfind('"');
  if (Close <= Open || Text.take_front(Open).contains('R'))
    return;
  auto Cut = [&](size_t From, size_t To) {
    uint32_t Base = Toks.bytes(I).Begin;
    if (From < To && Text[From - 1] != '\\' && Text[To - 1] != '\\')
      Sink.add(Sink.rewrite().replaceBytes(
          {uint32_t(Base + From), uint32_t(Base + To)}, ""));
  };
  Cut(Open, Close);
  // Formats are cut between conversions, other text in the middle.
  size_t First = Text.find('%'), Middle = (Open + Close) / 2;
  Cut(Open, First < Close ? First : Middle);
  Cut(First < Close ? Text.find_first_of(" \\", First) : Middle, Close);
}

void pma::findLiterals(const Tokens &Toks, UnitSink &Sink) {
  for (TokenIndex I = 0; I < Toks.size(); ++I) {
    if (Toks.isNumber(I))
      shrinkNumber(Toks, I, Sink);
    else if (Toks.isString(I) && !Toks.inDirective(I))
      shrinkString(Toks, I, Sink);
  }
}
