#include "clang-plugin/resident/Modules.h"
#include "runtime/text/Tokens.h"
#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringMap.h"

using namespace llvm;
using namespace pma;

namespace {

/// `export module a.b:c;`, `import :c;` and the like.
struct ModuleLine {
  Span Whole;
  bool IsImport;
  /// With its partition; empty for `module;`.
  std::string Name;
};

} // namespace

static std::vector<ModuleLine> moduleLinesOf(const Tokens &Toks, Span File) {
  std::vector<ModuleLine> Lines;
  std::string Own;
  for (TokenIndex Begin = File.Begin; Begin < File.End;
       Begin = Toks.skip(Begin)) {
    TokenIndex Word = Begin + (Toks[Begin] == "export"), End = Word + 1;
    if (!Toks.isAny(Word, {"module", "import"}) || Toks.inDirective(Word) ||
        !(Toks.startsLine(Begin) || Toks[Begin - 1] == ";"))
      continue;
    std::string Name = Toks[End] == ":" ? Own : "";
    for (; Toks.isAny(End, {".", ":"}) ||
           (Toks.isWord(End) && (End == Word + 1 || !Toks.isWord(End - 1)));
         ++End)
      Name += Toks[End];
    if (Toks[End] != ";" || End >= File.End)
      continue;
    if (Toks[Word] == "module")
      Own = StringRef(Name).split(':').first;
    Lines.push_back({{Begin, End + 1}, Toks[Word] == "import", Name});
    Begin = End;
  }
  return Lines;
}

Modules::Modules(Program &P) : Imports(P.files().size()) {
  if (!P.text().contains("export module"))
    return;
  const Program Original = P;
  Tokens Toks(Original);
  std::vector<std::vector<ModuleLine>> Lines;
  StringMap<size_t> Providers;
  for (auto [I, File] : enumerate(Toks.files()))
    for (const ModuleLine &L : Lines.emplace_back(moduleLinesOf(Toks, File)))
      if (!L.IsImport &&
          (Toks[L.Whole.Begin] == "export" || StringRef(L.Name).contains(':')))
        Providers.try_emplace(L.Name, I);
  auto Hide = [&](Span S) {
    P.overwrite(Hidden.emplace_back(Toks.bytes(S)), "");
  };
  for (auto [I, File] : enumerate(Toks.files())) {
    bool IsModule = false;
    for (const ModuleLine &L : Lines[I]) {
      // An import that the program cannot satisfy remains an error.
      auto Provider = Providers.find(L.Name);
      if (Provider == Providers.end() && (L.IsImport || !L.Name.empty()))
        continue;
      if (Provider != Providers.end() && Provider->second != I)
        Imports[I].push_back(Provider->second);
      IsModule |= !L.IsImport && !L.Name.empty();
      Hide(L.Whole);
    }
    for (TokenIndex T = File.Begin; IsModule && T < File.End; ++T) {
      if (Toks[T] != "export")
        continue;
      P.overwrite(Toks.bytes(T), "");
      if (Toks[T + 1] == "{" && Toks.opens(T + 1))
        for (TokenIndex Brace : {T + 1, Toks.partner(T + 1)})
          Hide({Brace, Brace + 1});
    }
  }
}

std::vector<size_t> Modules::importsOf(size_t File) const {
  std::vector<size_t> Order;
  BitVector Seen(Imports.size());
  auto Visit = [&](auto &Self, size_t From) -> void {
    Seen.set(From);
    for (size_t Next : Imports[From])
      if (!Seen[Next]) {
        Self(Self, Next);
        Order.push_back(Next);
      }
  };
  Visit(Visit, File);
  return Order;
}

bool Modules::isImported(size_t File) const {
  // Of files that import each other, every one is read on its own.
  std::vector<size_t> Own = importsOf(File);
  return any_of(enumerate(Imports), [&](const auto &Other) {
    return is_contained(Other.value(), File) &&
           !is_contained(Own, Other.index());
  });
}
