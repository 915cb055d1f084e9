#include "runtime/lexical/NewSyntax.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/Sequence.h"

using namespace llvm;
using namespace pma;

/// Whether the tokens from \p I on are \p First and \p Second with no space
/// between them, so that a newer lexer would take them for one.
static bool isJoined(const Tokens &Toks, TokenIndex I, StringRef First,
                     StringRef Second) {
  return Toks[I] == First && Toks[I + 1] == Second &&
         Toks.bytes(I).End == Toks.bytes(I + 1).Begin;
}

Span pma::spliceAt(const Tokens &Toks, TokenIndex I) {
  const TokenIndex Close = Toks.partner(I);
  if (!isJoined(Toks, I, "[", ":") || !isJoined(Toks, Close - 1, ":", "]") ||
      Close < I + 4)
    return {};
  return {I, Close + 1};
}

Span pma::reflectionAt(const Tokens &Toks, TokenIndex I) {
  if (!isJoined(Toks, I, "^", "^"))
    return {};
  TokenIndex End = I + 2;
  while (Toks.isWord(End) || Toks[End] == "::" || spliceAt(Toks, End)) {
    // As in `operator+`, `decltype(a)` and `int[2]`.
    if (Toks[End] == "operator" || (Toks.isWord(End) && !Toks.isName(End) &&
                                    Toks.isAny(End + 1, {"(", "["})))
      End = Toks.skip(End + 1);
    else if (TokenIndex Close = Toks.closingAngle(End + 1); Close != NoToken)
      End = Close + 1;
    else
      End = Toks.skip(End);
  }
  // A `*` or `&` belongs to the type if no operand follows it.
  TokenIndex Declarator = End;
  while (Toks.isAny(Declarator, {"*", "&", "&&", "const"}))
    ++Declarator;
  if (Toks.closes(Declarator) ||
      Toks.isAny(Declarator, {",", ";", ":", ">", "==", "!="}))
    End = Declarator;
  return End > I + 2 ? Span{I, End} : Span();
}

Span pma::reflectionBehind(const Tokens &Toks, Span Splice) {
  // This bounds the search in a file that is full of splices.
  constexpr TokenIndex MostTokensBack = 2000;
  const Span Operand = operandOfSplice(Splice);
  if (reflectionAt(Toks, Operand.Begin) == Operand)
    return Operand;
  if (Operand.size() != 1 || !Toks.isName(Operand.Begin))
    return {};
  for (TokenIndex I = Splice.Begin - 1;
       I < Toks.size() && Splice.Begin - I < MostTokensBack; --I) {
    if (Toks[I] == "}" && Toks.closes(I))
      I = Toks.partner(I);
    // The nearest declaration of the name is the one that counts.
    if (Toks[I] != Toks[Operand.Begin] ||
        (!Toks.isWord(I - 1) && Toks[I + 1] != "="))
      continue;
    const Span Value = reflectionAt(Toks, I + 2);
    return Toks[I + 1] == "=" && Toks[Value.End] == ";" ? Value : Span();
  }
  return {};
}

/// Whether the tokens before \p End can be a function's declarator.
static bool endsDeclarator(const Tokens &Toks, TokenIndex End) {
  TokenIndex I = End - 1;
  // A trailing return type or a constraint may come first.
  while (Toks.isWord(I) || Toks.isAny(I, {"::", "&", "&&", "*", ">"})) {
    if (Toks[I] == "requires")
      break;
    I = (Toks[I] == ">" ? Toks.openingAngle(I) : I) - 1;
  }
  I = Toks.isAny(I, {"->", "requires"}) && I != End - 1 ? I - 1 : End - 1;
  while (Toks.isAny(I, {"const", "volatile", "&", "&&", "noexcept", "override",
                        "final", "mutable", "constexpr"}))
    --I;
  if (Toks[I] != ")" || !Toks.closes(I))
    return false;
  const TokenIndex Name = Toks.partner(I) - 1;
  return Toks.isName(Name) || Toks.isAny(Name, {"noexcept", "]", ">"}) ||
         Toks[Name - 1] == "operator" || Toks[Name - 2] == "operator";
}

Span pma::contractAt(const Tokens &Toks, TokenIndex I) {
  if (!Toks.isAny(I, {"pre", "post"}))
    return {};
  // An attribute may stand before the condition.
  const TokenIndex Open = Toks[I + 1] == "[" ? Toks.skip(I + 1) : I + 1,
                   End = Toks.skip(Open);
  if (Toks[Open] != "(" || End <= Open + 2 ||
      !Toks.isAny(End, {"{", ";", "=", ":", "try", "pre", "post"}) ||
      !endsDeclarator(Toks, I))
    return {};
  return {I, End};
}

Expansion pma::expansionAt(const Tokens &Toks, TokenIndex I) {
  const TokenIndex Open = I + 2, Close = Toks.partner(Open);
  if (Toks[I] != "template" || Toks[I + 1] != "for" || Toks[Open] != "(" ||
      !Toks.opens(Open))
    return {};
  const TokenIndex Semicolon = Toks.find({Open + 1, Close}, ";"),
                   Colon = Toks.find(
                       {Semicolon < Close ? Semicolon : Open + 1, Close}, ":");
  if (Colon == NoToken)
    return {};
  TokenIndex End = Close + 1;
  while (End < Toks.size() && !Toks.isAny(End, {"{", ";", "}"}))
    End = Toks.skip(End);
  End = Toks.skip(End);
  return {{I, Close + 1},
          {Open + 1, Colon},
          {Colon + 1, Close},
          {Close + 1, End + (Toks[Close + 1] != "{" && Toks[End - 1] == "}" &&
                             Toks[End] == ";")}};
}

bool pma::hasNewSyntax(const Tokens &Toks) {
  return any_of(seq(Toks.size()), [&](TokenIndex I) {
    return spliceAt(Toks, I) || reflectionAt(Toks, I) || contractAt(Toks, I) ||
           expansionAt(Toks, I);
  });
}

bool pma::isWhole(const Tokens &Toks) {
  TokenIndex Last = NoToken;
  for (TokenIndex I = 0; I < Toks.size(); ++I) {
    if (Toks.inDirective(I))
      continue;
    if (Toks.isAny(I, {"(", ")", "[", "]", "{", "}"}) &&
        Toks.partner(I) == NoToken)
      return false;
    if (Toks[I] == "}" && !Toks.isAny(Last, {";", "}", ":"}) &&
        Toks.find({Toks.partner(I) + 1, I}, ";") != NoToken)
      return false;
    Last = I;
  }
  return Last == NoToken || Toks.isAny(Last, {";", "}"});
}
