//===- Imports.cpp - Headers in place of `import std;` --------------------===//
//
// A module is a binary that only one compiler can read, and no preprocessor
// puts it into the source. So a report stands alone only without it.
//
//===----------------------------------------------------------------------===//

#include "runtime/lexical/Lexical.h"
#include "clang/Tooling/Inclusions/StandardLibrary.h"
#include <set>

using namespace llvm;
using namespace pma;

/// `import std;` or `import std.compat;`, if that starts at \p I.
static Span importOfStdAt(const Tokens &Toks, TokenIndex I) {
  const TokenIndex End = Toks[I + 3] == "compat" ? I + 4 : I + 2;
  if (Toks[I] != "import" || !Toks.startsLine(I) || Toks[I + 1] != "std" ||
      Toks[End] != ";")
    return {};
  return {I, End + 1};
}

/// The #include lines for the names of the standard library in \p Toks.
static std::string includesFor(const Tokens &Toks) {
  namespace stdlib = clang::tooling::stdlib;
  const bool SeesAllOfStd =
      Toks.program().text().contains("using namespace std;");
  std::set<StringRef> Headers;
  for (TokenIndex I = 0; I < Toks.size(); ++I) {
    if (!Toks.isName(I))
      continue;
    TokenIndex First = I;
    while (Toks[First - 1] == "::" && Toks.isName(First - 2))
      First -= 2;
    if (Toks[First] != "std" && !SeesAllOfStd)
      continue;
    std::string Scope = Toks[First] == "std" ? "" : "std::";
    for (TokenIndex Part = First; Part < I; ++Part)
      Scope += Toks[Part];
    if (auto Symbol = stdlib::Symbol::named(Scope, Toks[I]))
      if (std::optional<stdlib::Header> Header = Symbol->header())
        Headers.insert(Header->name());
  }
  std::string Lines;
  for (StringRef Header : Headers)
    Lines += ("#include " + Header + "\n").str();
  return Lines;
}

static std::vector<Edit> editsOfImports(const Tokens &Toks) {
  std::vector<Edit> Edits;
  for (TokenIndex I = 0; I < Toks.size(); ++I)
    if (const Span Import = importOfStdAt(Toks, I))
      Edits.push_back({Toks.bytes(Import), includesFor(Toks)});
  return Edits;
}

void pma::findImports(const Tokens &Toks, UnitSink &Sink) {
  for (const Edit &E : editsOfImports(Toks))
    Sink.add(Sink.rewrite().replaceBytes(E.Range, E.Text));
}

std::optional<std::string> pma::withoutImportOfStd(StringRef Source) {
  if (!Source.contains("import std"))
    return std::nullopt;
  const Program Whole(Source);
  const std::vector<Edit> Edits = editsOfImports(Tokens(Whole));
  if (Edits.empty())
    return std::nullopt;
  return splice(Whole, {pointer_iterator(Edits.begin()),
                        pointer_iterator(Edits.end())})
      .file(0)
      .str();
}
