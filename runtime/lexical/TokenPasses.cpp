//===- TokenPasses.cpp - Single tokens, runs of them, and literals --------===//

#include "runtime/lexical/Lexical.h"

using namespace llvm;
using namespace pma;

void pma::findComments(const Tokens &Toks, UnitSink &Sink) {
  for (Span Comment : Toks.comments())
    Sink.add(Sink.rewrite().replaceBytes(Comment, ""));
  // The lexer skips these too, so no other pass would remove them.
  constexpr StringRef ByteOrderMark = "\xEF\xBB\xBF";
  for (Span File : Toks.program().files()) {
    StringRef Text = Toks.program().text(File);
    if (Text.starts_with(ByteOrderMark))
      Sink.add(Sink.rewrite().replaceBytes(
          {File.Begin, uint32_t(File.Begin + ByteOrderMark.size())}, ""));
    Rewrite Nuls = Sink.rewrite();
    for (size_t I = Text.find('\0'); I != StringRef::npos;
         I = Text.find('\0', I + 1))
      Nuls.replaceBytes(
          {uint32_t(File.Begin + I), uint32_t(File.Begin + I + 1)}, "");
    Sink.add(Nuls);
  }
}

void pma::findBlankLines(const Tokens &Toks, UnitSink &Sink) {
  Rewrite All = Sink.rewrite();
  StringRef Text = Toks.program().text();
  for (TokenIndex I = 1; I < Toks.size(); ++I) {
    uint32_t Begin = Toks.bytes(I - 1).End;
    StringRef Space = Text.slice(Begin, Toks.bytes(I).Begin);
    if (Toks.startsLine(I) && Space.count('\n') > 1 && Space.trim().empty())
      All.replaceBytes({uint32_t(Begin + Space.find('\n') + 1),
                        uint32_t(Begin + Space.rfind('\n') + 1)},
                       "");
  }
  Sink.add(All);
}

void pma::findSingleTokens(const Tokens &Toks, UnitSink &Sink) {
  for (TokenIndex I = 0; I < Toks.size(); ++I)
    if (Toks.partner(I) == NoToken)
      Sink.remove({I, I + 1});
}

void pma::findTokenRuns(const Tokens &Toks, UnitSink &Sink) {
  // A bracket group counts as one step of a run.
  constexpr unsigned MaxSteps = 5;
  for (TokenIndex I = 0; I < Toks.size(); ++I) {
    TokenIndex End = I;
    for (unsigned Step = 0; Step < MaxSteps && !Toks.closes(End); ++Step) {
      TokenIndex Angle = Toks.closingAngle(End);
      End = Angle == NoToken ? Toks.skip(End) : Angle + 1;
      if (End > I + 1)
        Sink.remove({I, End});
    }
    // Runs across a border join neighbours: `} {` or `) ; f (`.
    if (Toks.closes(I))
      for (End = I + 1; End < I + MaxSteps; ++End)
        if (Toks.opens(End) && Toks[End] == Toks[Toks.partner(I)])
          Sink.remove({I, End + 1});
  }
}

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
