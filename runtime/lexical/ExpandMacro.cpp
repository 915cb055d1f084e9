//===- ExpandMacro.cpp - Expands one macro at all its uses ----------------===//

#include "runtime/lexical/Lexical.h"
#include "llvm/ADT/StringMap.h"

using namespace llvm;
using namespace pma;

namespace {

struct Macro {
  Span Line;
  Span Body;
  bool TakesArguments = false;
  std::vector<StringRef> Parameters;
};

} // namespace

static Macro readDefinition(const Tokens &Toks, Span Line) {
  TokenIndex Name = Line.Begin + 2, Open = Name + 1;
  Macro M{Line, {Open, Line.End}, false, {}};
  if (Open < Line.End && Toks.opens(Open) && Toks[Open] == "(" &&
      Toks.bytes(Name).End == Toks.bytes(Open).Begin) {
    M.TakesArguments = true;
    M.Body.Begin = Toks.skip(Open);
    for (Span P : Toks.splitAtCommas({Open + 1, Toks.partner(Open)}))
      M.Parameters.push_back(Toks[P.Begin] == "..." ? "__VA_ARGS__"
                                                    : Toks[P.Begin]);
  }
  return M;
}

static std::string oneLine(const Tokens &Toks, Span S) {
  std::string Text;
  for (TokenIndex I = S.Begin; I < S.End; ++I) {
    if (I > S.Begin && Toks.bytes(I - 1).End != Toks.bytes(I).Begin)
      Text += ' ';
    Text += Toks[I];
  }
  return Text;
}

static std::string expand(const Tokens &Toks, const Macro &M, Span Arguments) {
  StringMap<std::string> Values;
  for (auto [I, Name] : enumerate(M.Parameters)) {
    TokenIndex End = I + 1 < M.Parameters.size()
                         ? std::min(Toks.find(Arguments, ","), Arguments.End)
                         : Arguments.End;
    Values[Name] = oneLine(Toks, {Arguments.Begin, End});
    Arguments.Begin = End + 1;
  }
  std::string Text;
  raw_string_ostream OS(Text);
  for (TokenIndex I = M.Body.Begin; I < M.Body.End; ++I) {
    if (Toks[I] == "##")
      continue;
    if (I > M.Body.Begin && Toks[I - 1] != "##" &&
        Toks.bytes(I - 1).End != Toks.bytes(I).Begin)
      OS << ' ';
    if (Toks[I] == "#" && Values.contains(Toks[I + 1]))
      (OS << '"').write_escaped(Values[Toks[++I]]) << '"';
    else
      OS << (Values.contains(Toks[I]) ? Values[Toks[I]] : Toks[I]);
  }
  return Text;
}

void pma::findExpandMacro(const Tokens &Toks, UnitSink &Sink) {
  // Keeps a long body with many uses from filling the memory.
  constexpr size_t MaxTokensWritten = 100000;
  std::vector<Macro> Macros;
  StringMap<std::vector<TokenIndex>> Uses;
  for (Span Line : directivesOf(Toks))
    if (Line.size() > 2 && Toks[Line.Begin + 1] == "define") {
      Macros.push_back(readDefinition(Toks, Line));
      Uses[Toks[Line.Begin + 2]];
    }
  for (TokenIndex I = 0; !Macros.empty() && I < Toks.size(); ++I)
    if (auto Found = Uses.find(Toks[I]); Found != Uses.end())
      if (!Toks.inDirective(I) || !Toks.isAny(I - 1, {"define", "undef"}))
        Found->second.push_back(I);
  for (const Macro &M : Macros) {
    ArrayRef<TokenIndex> Places = Uses[Toks[M.Line.Begin + 2]];
    if (Places.size() * M.Line.size() > MaxTokensWritten)
      continue;
    Rewrite R = Sink.rewrite().remove(M.Line);
    for (TokenIndex I : Places) {
      if (!M.TakesArguments)
        R.replace(I, expand(Toks, M, {}));
      else if (Toks[I + 1] == "(" && Toks.opens(I + 1))
        R.replace({I, Toks.skip(I + 1)},
                  expand(Toks, M, {I + 2, Toks.partner(I + 1)}));
    }
    Sink.add(R);
  }
}
