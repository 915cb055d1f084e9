//===- SelfCheck.cpp - From a printf to a check of its values -------------===//

#include "driver/bug/Steps.h"
#include "driver/bug/leaps/Leaps.h"
#include "runtime/lexical/Lexical.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Regex.h"
#include <csignal>

using namespace llvm;
using namespace pma;

/// The literals that make printf write \p Output, given the text of its format
/// within the quotes. Nothing, unless all of them are integers.
static std::optional<Words> valuesPrinted(StringRef Format, StringRef Output) {
  static const Regex Conversion("^%[-0-9]*(l*|z)([diuxX])");
  Words Values;
  while (!Format.empty()) {
    SmallVector<StringRef, 3> Parts;
    if (Conversion.match(Format, &Parts)) {
      bool IsHex = Parts[2].equals_insensitive("x");
      Output = Output.ltrim(' ');
      std::string Sign = Output.consume_front("-") ? "-" : "";
      uint64_t Value = 0;
      if (Output.consumeInteger(IsHex ? 16 : 10, Value))
        return std::nullopt;
      // A hexadecimal literal is unsigned where it needs to be.
      Values.push_back((IsHex && Value > 9) ||
                               (Parts[2] == "u" && Value > INT32_MAX)
                           ? "0x" + utohexstr(Value, /*LowerCase=*/true)
                           : Sign + utostr(Value));
      Format = Format.drop_front(Parts[0].size());
      continue;
    }
    char Plain = Format.front();
    if (Format.consume_front("\\n"))
      Plain = '\n';
    else if (Format.consume_front("\\t"))
      Plain = '\t';
    else if (Plain == '%' || Plain == '\\')
      return std::nullopt;
    else
      Format = Format.drop_front();
    if (!Output.consume_front({&Plain, 1}))
      return std::nullopt;
  }
  return Output.empty() ? std::optional(Values) : std::nullopt;
}

/// The text of \p S, fit to stand before `!=`.
static std::string operandOf(const Tokens &Toks, Span S) {
  for (TokenIndex I = S.Begin; I < S.End; I = Toks.skip(I))
    if (Toks.isAny(I, {"&", "|", "^", "&&", "||", "?", "==", "!=", "<", ">",
                       "<=", ">="}) ||
        Toks[I].ends_with("="))
      return ("(" + Toks.text(S) + ")").str();
  return Toks.text(S).str();
}

std::optional<Program> pma::checkingItself(const Program &P, StringRef Output,
                                           StringRef Otherwise) {
  Tokens Toks(P);
  std::vector<TokenIndex> Calls, Prototypes;
  for (TokenIndex I = 0; I < Toks.files().front().End; ++I)
    if (Toks.isAny(I, {"printf", "__builtin_printf"}) && Toks[I + 1] == "(")
      (Toks.isString(I + 2) ? Calls : Prototypes).push_back(I);
  if (Calls.empty())
    return std::nullopt;
  TokenIndex Name = Calls.back(), Close = Toks.partner(Name + 1);
  if (Toks[Close + 1] != ";" ||
      !Toks.isAny(Name - 1, {";", "{", "}", ")", "else"}))
    return std::nullopt;
  std::vector<Span> Arguments =
      Toks.splitAtCommas({Name + 2, Close}, /*AnglesToo=*/false);
  std::optional<Words> Values =
      valuesPrinted(Toks[Name + 2].drop_front().drop_back(), Output);
  if (!Values || Values->empty() || Values->size() + 1 != Arguments.size())
    return std::nullopt;
  Words Differences;
  for (auto [Argument, Value] : zip(drop_begin(Arguments), *Values))
    Differences.push_back(operandOf(Toks, Argument) + " != " + Value);
  Span Statement = Toks.bytes(Span{Name, Close + 2});
  StringRef Before = P.text().take_front(Statement.Begin);
  std::string Break =
      Toks.startsLine(Name)
          ? ("\n  " + Before.substr(Before.rfind('\n') + 1)).str()
          : " ";
  std::vector<Edit> Edits{{Statement, "if (" + join(Differences, " || ") + ")" +
                                          Break + Otherwise.str()}};
  if (Calls.size() == 1 && Prototypes.size() == 1)
    Edits.push_back({Toks.bytes(fragmentAround(Toks, Prototypes.front())), ""});
  return splice(
      P, {pointer_iterator(Edits.begin()), pointer_iterator(Edits.end())});
}

Error pma::makeSelfChecking(Bug &B) {
  std::optional<Program> Text =
      B.Right ? checkingItself(B.Files, B.Right->Output, "__builtin_abort();")
              : std::nullopt;
  if (!Text)
    return Error::success();
  std::vector<TestRun> Runs = B.Box.evaluateAll(
      {{.What = B.Symptom.Reference}, {.What = B.Symptom.What}}, *Text);
  if (Runs[0].Seen.Run == B.Right->Run && Runs[0].Seen.Output.empty() &&
      Runs[1].Seen.Run == Ending{Ending::Signalled, SIGABRT})
    B.SelfChecking = std::move(Text);
  return Error::success();
}
