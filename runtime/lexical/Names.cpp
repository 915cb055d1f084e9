#include "runtime/lexical/Names.h"
#include "runtime/text/Language.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace pma;

FreshNames::FreshNames(const Tokens &Toks) {
  for (TokenIndex I = 0; I < Toks.size(); ++I)
    if (Toks.isWord(I))
      take(Toks[I]);
}

std::string FreshNames::next() {
  for (;;) {
    std::string Name;
    for (unsigned N = ++Count; N; N = (N - 1) / 26)
      Name.insert(Name.begin(), char('a' + (N - 1) % 26));
    if (!Taken.contains(Name) && !isKeyword(Name))
      return Name;
  }
}

bool pma::isLanguagesWord(StringRef Name) {
  return isKeyword(Name) || Name.starts_with("__builtin_") ||
         is_contained({"main", "std", "final", "override", "import", "module",
                       "defined"},
                      Name);
}

bool pma::isReservedName(StringRef Name) {
  return isLanguagesWord(Name) || (Name.size() > 1 && Name[0] == '_' &&
                                   (Name[1] == '_' || isUpper(Name[1])));
}

/// If \p I starts the name of a directive or of a header, the end of that.
static TokenIndex endOfDirectiveName(const Tokens &Toks, TokenIndex I) {
  if (Toks[I] != "#" || !Toks.startsLine(I))
    return I;
  TokenIndex End = Toks.restOfLine(I).End;
  return Toks[I + 2] == "<" && Toks.isAny(I + 1, {"include", "import"})
             ? End
             : std::min(End, I + 2);
}

/// If \p I starts an attribute or a pragma, the end of that. Most words there
/// are the compiler's, as is the one after `@` or `std::`.
static TokenIndex endOfCompilersWords(const Tokens &Toks, TokenIndex I) {
  if (Toks.isAny(I, {"__attribute__", "__attribute", "__declspec"}))
    return Toks.skip(I + 1);
  if (Toks[I] == "[" && Toks[I + 1] == "[")
    return Toks.skip(I);
  if (Toks[I] == "#" && Toks[I + 1] == "pragma")
    return Toks.restOfLine(I).End;
  return I + (Toks[I] == "@"                            ? 2
              : Toks[I] == "std" && Toks[I + 1] == "::" ? 3
                                                        : 0);
}

namespace {

struct Spelling {
  std::vector<TokenIndex> Places;
  /// One of the places is in the given files, and looks like the user's name.
  bool IsUsers = false;
  /// Another token that is spelled so names something from outside.
  bool IsAlsoForeign = false;
};

} // namespace

static MapVector<StringRef, Spelling>
spellingsOf(const Tokens &Toks, ArrayRef<Span> Files, const KnownNames &Known) {
  MapVector<StringRef, Spelling> All;
  for (auto [Index, File] : enumerate(Toks.files())) {
    if (&Toks.program().language(Index) != &Language::CFamily)
      continue;
    const bool IsGiven = is_contained(Files, File);
    TokenIndex SkippedTo = 0, CompilersTo = 0;
    for (TokenIndex I = File.Begin; I < File.End; ++I) {
      SkippedTo = std::max(SkippedTo, endOfDirectiveName(Toks, I));
      CompilersTo = std::max(CompilersTo, endOfCompilersWords(Toks, I));
      StringRef Name = Toks[I];
      if (I < SkippedTo || !Toks.isWord(I) || Name.size() < 2)
        continue;
      Spelling &S = All[Name];
      if (Known.Foreign.contains(I)) {
        S.IsAlsoForeign = true;
        continue;
      }
      S.Places.push_back(I);
      S.IsUsers |= IsGiven && I >= CompilersTo;
    }
  }
  return All;
}

void pma::renameSpellings(const Tokens &Toks, ArrayRef<Span> Files,
                          const KnownNames &Known, UnitSink &Sink) {
  FreshNames Fresh(Toks);
  // Each source of the program has its turn.
  StringSet<> Done;
  for (const Unit &U : Sink.units())
    if (U.Kind == Pass::Rename) {
      Done.insert(Toks.program().text(U.extent()));
      Fresh.take(U.primary().Text);
    }
  for (const auto &[Name, S] : spellingsOf(Toks, Files, Known)) {
    if (Known.Fixed.contains(Name) || Done.contains(Name) ||
        !(Known.Declared.contains(Name) ||
          (S.IsUsers && !S.IsAlsoForeign && !isReservedName(Name))))
      continue;
    std::string Short = Fresh.next();
    Rewrite R = Sink.rewrite();
    for (TokenIndex I : S.Places)
      R.replace(I, Short);
    Sink.add(R);
  }
}
