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
  Span Inside = contentsOfString(Toks, I);
  StringRef Text = Toks.program().text(Inside);
  auto IsEscaped = [&](size_t At) { return At && Text[At - 1] == '\\'; };
  auto Cut = [&](size_t From, size_t To) {
    if (From < To && !IsEscaped(From) && (To == Text.size() || !IsEscaped(To)))
      Sink.add(Sink.rewrite().cutBytes(
          {uint32_t(Inside.Begin + From), uint32_t(Inside.Begin + To)}));
  };
  Cut(0, Text.size());
  // Formats are cut between conversions, other text in the middle.
  size_t First = Text.find('%'), Middle = Text.size() / 2;
  Cut(0, First < Text.size() ? First : Middle);
  Cut(First < Text.size() ? Text.find_first_of(" \\", First) : Middle,
      Text.size());
}

/// Makes a plain string of a raw one, and one string of two in a row.
static void respellString(const Tokens &Toks, TokenIndex I, UnitSink &Sink) {
  Span Whole = Toks.bytes(I), Inside = contentsOfString(Toks, I);
  StringRef Text = Toks.program().text(Inside);
  if (Whole.size() > Inside.size() + 2) {
    if (Text.find_first_of("\"\n") == StringRef::npos)
      Sink.replace({I, I + 1}, "\"" + Text + "\"");
    if (Toks[I].starts_with("R\"") && Whole.size() > Inside.size() + 5)
      Sink.replace({I, I + 1}, "R\"(" + Text + ")\"");
  } else if (Toks.isString(I + 1) && Toks[I + 1].front() == Toks[I].back()) {
    Sink.replace({I, I + 2}, Toks[I].drop_back() + Toks[I + 1].drop_front());
  }
}

void pma::findLiterals(const Tokens &Toks, UnitSink &Sink) {
  for (TokenIndex I = 0; I < Toks.size(); ++I) {
    if (Toks.isNumber(I))
      shrinkNumber(Toks, I, Sink);
    if (Toks.isString(I) && !Toks.inDirective(I)) {
      shrinkString(Toks, I, Sink);
      respellString(Toks, I, Sink);
    }
  }
}
