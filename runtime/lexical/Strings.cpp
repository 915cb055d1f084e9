//===- Strings.cpp - Characters inside strings ----------------------------===//

#include "runtime/lexical/Lexical.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ConvertUTF.h"

using namespace llvm;
using namespace pma;

Span pma::contentsOfString(const Tokens &Toks, TokenIndex I) {
  StringRef Text = Toks[I];
  size_t Open = Text.find_first_of("\"'");
  if (!Toks.isString(I) || Open == StringRef::npos)
    return {};
  size_t Close = Text.rfind(Text[Open]) + 1, Marks = 1;
  if (Text.substr(Open).starts_with(std::string(3, Text[Open])))
    Marks = 3;
  else if (size_t Paren = Text.find('(');
           Paren < Close && Text.take_front(Open).ends_with("R") &&
           Text.take_front(Close - 1).ends_with(
               (")" + Text.slice(Open + 1, Paren)).str()))
    Marks = Paren - Open + 1;
  if (Open + 2 * Marks > Close)
    return {};
  uint32_t Base = Toks.bytes(I).Begin;
  return {uint32_t(Base + Open + Marks), uint32_t(Base + Close - Marks)};
}

/// The length of the character, escape or conversion that starts \p Rest.
static size_t pieceLength(StringRef Rest) {
  bool IsPair = Rest.size() > 1 && isASCII(Rest[1]) &&
                (Rest[0] == '\\' || (Rest[0] == '%' && isAlnum(Rest[1])));
  return IsPair ? 2
                : std::max(1U, getUTF8SequenceSize(Rest.bytes_begin(),
                                                   Rest.bytes_end()));
}

void pma::findStrings(const Tokens &Toks, UnitSink &Sink) {
  // A long string is cut into longer pieces, and those in the next round.
  constexpr size_t MaxPieces = 1024;
  for (TokenIndex I = 0; I < Toks.size(); ++I) {
    if (Toks.inDirective(I) && Toks.isAny(I - 1, {"include", "import"}))
      continue;
    Span Rest = contentsOfString(Toks, I);
    size_t Least = Rest.size() / MaxPieces;
    for (uint32_t Begin = Rest.Begin; Rest;) {
      Rest.Begin += pieceLength(Toks.program().text(Rest));
      if (!Rest || Rest.Begin - Begin > Least)
        Sink.add(Sink.rewrite().cutBytes(
            {std::exchange(Begin, Rest.Begin), Rest.Begin}));
    }
  }
}
