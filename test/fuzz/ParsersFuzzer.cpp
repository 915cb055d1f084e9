//===- ParsersFuzzer.cpp - libFuzzer on the parsers that we wrote ---------===//
//
// The first byte picks the parser. Besides what the sanitizers see, each must
// keep the promise that its callers rely on.
//
//===----------------------------------------------------------------------===//

#include "runtime/lexical/Lexical.h"
#include "runtime/recipe/CompileCommand.h"
#include "runtime/recipe/Signature.h"
#include "runtime/search/core/Graph.h"
#include "runtime/text/Language.h"
#include "runtime/units/UnitsJSON.h"

using namespace llvm;
using namespace pma;

static void require(bool Holds) {
  if (!Holds)
    abort();
}

static void applyAll(const Program &P, const UnitList &Units) {
  Graph Links(Units);
  std::vector<const Edit *> Edits;
  for (const Unit &U : Units)
    for (const Edit &E : U.Edits) {
      require(E.Range.Begin <= E.Range.End && P.files()[0].contains(E.Range));
      Edits.push_back(&E);
    }
  require(splice(P, Edits).files().size() == 1);
}

/// The last byte picks the language.
static void fuzzLexical(StringRef Text) {
  constexpr StringRef Paths[] = {"a.c",   "a",   "a.rs", "a.py",
                                 "a.f90", "a.f", "a.ll"};
  StringRef Path =
      Paths[Text.empty() ? 0 : uint8_t(Text.back()) % std::size(Paths)];
  Program P;
  P.addFile(Text, languageOf(Path).empty() ? Language::ofOther(Path)
                                           : Language::CFamily);
  Tokens Toks(P);
  applyAll(P, addLexicalUnits(Toks, passesUpTo(Last), {}));
  PassSet Finishing = cantFail(parsePassList("rename,string,blank-lines"));
  // clang::format is not ours to fuzz.
  Finishing[size_t(Pass::Format)] = languageOf(Path).empty();
  applyAll(P, addLexicalUnits(Toks, Finishing, {}));
  for (Span Kept : protectedBytes(Toks, {"f"}))
    require(P.files()[0].contains(Kept));
}

/// The text goes where the list of units is, so that the hash matches.
static void fuzzUnits(StringRef Text) {
  Program P("int a; int b = a;");
  std::string File;
  raw_string_ostream OS(File);
  writeUnits(OS, "a.c", P, {});
  File.insert(File.find('[') + 1, Text);
  if (std::optional<UnitList> Units = expectedToOptional(readUnits(File, P)))
    applyAll(P, *Units);
}

static void fuzzCommands(StringRef Text) {
  Signature Pieces = signatureOf(Text);
  require(shows(Text, Pieces));
  for (StringRef Piece : Pieces)
    require(!Piece.empty() && !Piece.contains('\n'));
  Words Command = splitWords(Text);
  require(splitWords(quoteAll(Command)) == Command);
  if (!Command.empty())
    require(!CompileCommand::parse(Command, "/nonexistent").words().empty());
}

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer fixes the name.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t *Data, size_t Size) {
  constexpr void (*Targets[])(StringRef) = {fuzzLexical, fuzzUnits,
                                            fuzzCommands};
  if (Size)
    Targets[Data[0] % std::size(Targets)](
        {reinterpret_cast<const char *>(Data) + 1, Size - 1});
  return 0;
}
