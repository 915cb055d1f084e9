//===- Placeholders.cpp - Simpler expressions, without a parser -----------===//

#include "runtime/lexical/Lexical.h"
#include "runtime/lexical/Outline.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace pma;

/// The name or group at \p Begin, with its calls, subscripts and members.
static Span operandAt(const Tokens &Toks, TokenIndex Begin) {
  constexpr unsigned MaxSteps = 16;
  TokenIndex End = Toks.skip(Begin);
  for (unsigned Steps = 0; Steps < MaxSteps && !Toks.startsLine(End); ++Steps) {
    if (Toks.isAny(End, {".", "::", "%"}) && Toks.isName(End + 1))
      End += 2;
    else if (Toks[End] == "!" && Toks.opens(End + 1))
      End = Toks.skip(End + 1);
    else if (Toks.closingAngle(End) != NoToken)
      End = Toks.closingAngle(End) + 1;
    else if (Toks.isAny(End, {"(", "["}))
      End = Toks.skip(End);
    else
      break;
  }
  return {Begin, End};
}

/// Whether a value, and no member or declared name, may start at \p I.
static bool startsOperand(const OtherFile &F, TokenIndex I) {
  const Tokens &Toks = F.Toks;
  if (!Toks.isName(I) && !Toks.isAny(I, {"(", "["}))
    return false;
  if (Toks.startsLine(I))
    return true;
  if (Toks.isWord(I - 1))
    return F.is(I - 1, F.Rules.BeforeOperands);
  return !Toks.closes(I - 1) && !Toks.isAny(I - 1, {".", "::", "%", "!"});
}

static void simplifyOperand(const OtherFile &F, Span Operand, UnitSink &Sink) {
  const Tokens &Toks = F.Toks;
  if (Toks.isAny(Operand.End, {"=", "=>"}))
    return;
  if (!Toks.startsLine(Operand.Begin) || !Toks.startsLine(Operand.End))
    for (StringRef Constant : split(F.Rules.Constants, ' '))
      Sink.replace(Operand, Constant);
  if (TokenIndex Last = Operand.End - 1; Toks.closes(Last))
    for (Span Item : Toks.splitAtCommas({Toks.partner(Last) + 1, Last}))
      Sink.keepOnly(Operand, Item);
}

/// `a = 1; f(a)` to `f(1)`.
static void propagate(const Tokens &Toks, const Symbol &S, Span Assignment,
                      UnitSink &Sink) {
  TokenIndex Equals = Toks.find(Assignment, "=");
  Span Value{Equals + 1, Assignment.End - (Toks[Assignment.End - 1] == ";")};
  if (Equals == NoToken || Equals < S.Declared || !Value)
    return;
  bool IsPrimary = operandAt(Toks, Value.Begin) == Value;
  Rewrite R = Sink.rewrite().remove(Assignment);
  for (TokenIndex I : S.Places)
    if (I >= Assignment.End)
      R.replace(I, IsPrimary ? Toks.text(Value) + ""
                             : "(" + Toks.text(Value) + ")");
  Sink.add(R);
}

void pma::findPlaceholders(const Tokens &Toks, UnitSink &Sink) {
  constexpr size_t MaxPlaces = 8;
  for (const OtherFile &F : otherFiles(Toks)) {
    if (F.Rules.Constants.empty())
      continue;
    std::vector<Symbol> Symbols = symbolsOf(F);
    DenseSet<TokenIndex> Declared;
    for (const Symbol &S : Symbols)
      Declared.insert(S.Declared);
    for (TokenIndex I = F.Whole.Begin; I < F.Whole.End; ++I)
      if (startsOperand(F, I) && !Declared.contains(I))
        simplifyOperand(F, operandAt(Toks, I), Sink);
    for (const Statement &Line : outlineOf(F)) {
      auto S = partition_point(Symbols, [&](const Symbol &Other) {
        return Other.Declared < Line.Whole.Begin;
      });
      if (Line.Arms.empty() && S != Symbols.end() &&
          S->Places.size() <= MaxPlaces)
        propagate(Toks, *S, Line.Whole, Sink);
    }
  }
}
