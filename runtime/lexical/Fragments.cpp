//===- Fragments.cpp - Declarations and statements, without a parser ------===//

#include "runtime/lexical/Lexical.h"

using namespace pma;

/// Whether what started at \p Begin goes on after the brace at \p Close.
static bool continuesAfter(const Tokens &Toks, TokenIndex Begin,
                           TokenIndex Close, bool DefinesType) {
  TokenIndex Next = Close + 1;
  if (Toks.isAny(Next, {"else", "catch"}) ||
      (Toks[Next] == "while" && Toks[Begin] == "do"))
    return true;
  if (Toks.isWord(Next))
    return DefinesType && (Toks.isAny(Next + 1, {";", ",", "=", "["}) ||
                           Toks[Next] == "__attribute__");
  // A block can follow braces only in a constructor's initializers.
  if (Toks[Next] == "{")
    return Toks.isName(Toks.partner(Close) - 1);
  if (Toks.isAny(Next, {"*", "("}))
    return DefinesType || !Toks.startsLine(Next);
  return !Toks.isAny(Next, {"~", "#", "[", "++", "--", "::", "@"});
}

std::vector<Span> pma::splitIntoFragments(const Tokens &Toks, Span Scope) {
  std::vector<Span> Fragments;
  TokenIndex Begin = Scope.Begin;
  bool DefinesType = false;
  for (TokenIndex I = Begin, Next; I < Scope.End; I = Next) {
    Next = std::min(Toks.skip(I), Scope.End);
    if (Toks.inDirective(I)) {
      Begin = I == Begin ? Next : Begin;
      continue;
    }
    DefinesType |= Toks.isAny(I, {"struct", "class", "union", "enum"});
    bool Ends = Toks[I] == ";" ||
                (Toks[I] == ":" &&
                 Toks.isAny(I - 1, {"public", "protected", "private"})) ||
                (Toks[I] == "{" && Toks.opens(I) &&
                 !continuesAfter(Toks, Begin, Next - 1, DefinesType));
    if (Ends || Next == Scope.End) {
      Fragments.push_back({Begin, Next});
      Begin = Next;
      DefinesType = false;
    }
  }
  return Fragments;
}

static bool opensBlock(const Tokens &Toks, TokenIndex I) {
  return Toks.opens(I) && Toks[I] == "{";
}

Span pma::fragmentAround(const Tokens &Toks, TokenIndex At) {
  Span Scope;
  for (Span File : Toks.files())
    if (File.contains(At))
      Scope = File;
  for (TokenIndex I = Scope.Begin; I < std::min(At, Scope.End); ++I)
    if (opensBlock(Toks, I) && Toks.partner(I) > At &&
        Toks.isAny(Toks.partner(I) - 1, {";", "}"}))
      Scope = {I + 1, Toks.partner(I)};
  for (Span Fragment : splitIntoFragments(Toks, Scope))
    if (Fragment.contains(At))
      return Fragment;
  return {};
}

void pma::findFragments(const Tokens &Toks, UnitSink &Sink) {
  auto Split = [&](Span Scope) {
    for (Span Fragment : splitIntoFragments(Toks, Scope))
      if (Toks.isAny(Fragment.End - 1, {";", "}", ":"}))
        Sink.remove(Fragment);
  };
  for (Span File : Toks.files())
    Split(File);
  for (TokenIndex I = 0; I < Toks.size(); ++I)
    if (opensBlock(Toks, I))
      Split({I + 1, Toks.partner(I)});
}
