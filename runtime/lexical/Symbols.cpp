//===- Symbols.cpp - Declared names outside the C family ------------------===//

#include "runtime/lexical/Outline.h"
#include "llvm/ADT/StringMap.h"

using namespace llvm;
using namespace pma;

std::vector<Symbol> pma::symbolsOf(const OtherFile &File) {
  const Tokens &Toks = File.Toks;
  // In a file that Clang lexes, names are for the passes of C.
  if (File.Rules.isLexedByClang())
    return {};
  StringMap<Symbol> ByName;
  // After a word such as `def` come a name, and then a list of more.
  enum : uint8_t { Elsewhere, BeforeName, InList } State = Elsewhere;
  for (TokenIndex I = File.Whole.Begin; I < File.Whole.End; ++I) {
    if (Toks.startsLine(I) || File.is(I, "= : { ; in"))
      State = Elsewhere;
    if (File.is(I, File.Rules.Declarers))
      State = BeforeName;
    if (!Toks.isName(I))
      continue;
    Symbol &S = ByName[File.Rules.has(Language::IgnoresCase) ? Toks[I].lower()
                                                             : Toks[I].str()];
    S.Places.push_back(I);
    bool Declares =
        State == BeforeName ||
        (State == InList && Toks.isAny(I - 1, {"(", ",", "<"})) ||
        (Toks[I + 1] == "=" && (Toks.startsLine(I) || Toks[I - 1] == ".")) ||
        (Toks[I + 1] == ":" && Toks.isAny(I - 1, {"(", ",", "{", "<", "pub"}));
    if (Declares)
      S.Declared = std::min(S.Declared, I);
    if (State == BeforeName)
      State = InList;
  }
  std::vector<Symbol> Symbols;
  for (auto &Entry : ByName)
    if (Entry.second.Declared != NoToken)
      Symbols.push_back(std::move(Entry.second));
  sort(Symbols, [](const Symbol &A, const Symbol &B) {
    return A.Declared < B.Declared;
  });
  return Symbols;
}
