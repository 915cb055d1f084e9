//===- Leftovers.cpp - What the report still tells of its origin ----------===//

#include "driver/bug/Steps.h"
#include "runtime/lexical/Lexical.h"
#include "runtime/lexical/Names.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace pma;

/// The files outside the report that the command still reads.
static std::string otherFilesOf(const CompileCommand &Command) {
  std::string Paths;
  Words Given = withoutInstallation(Command).flagWords();
  for (const Words &Option : Command.ToolOptions.value_or(std::vector<Words>()))
    append_range(Given, Option);
  for (StringRef Word : Given)
    if (StringRef Path = Word.substr(Word.find('/'));
        sys::fs::is_regular_file(Path))
      Paths += Path.str() + "\n";
  return Paths;
}

/// The names that \p Result shares with \p Original, and all of its strings.
static std::string namesAndStringsOf(const Program &Result,
                                     const Program &Original) {
  const Tokens Now(Result), Before(Original);
  DenseSet<StringRef> OldNames;
  for (TokenIndex I = 0; I < Before.size(); ++I)
    if (Before.isWord(I))
      OldNames.insert(Before[I]);
  SetVector<StringRef> Names, Strings;
  for (TokenIndex I = 0; I < Now.size(); ++I)
    if (StringRef Word = Now[I];
        Word.ends_with("\"") && contentsOfString(Now, I))
      Strings.insert(Word);
    else if (Word.size() > 1 && OldNames.contains(Word) &&
             !isLanguagesWord(Word) &&
             !(Now[I - 1] == "#" && Now.startsLine(I - 1)))
      Names.insert(Word);
  return (Names.empty() ? "" : "Names: " + join(Names, ", ") + "\n") +
         (Strings.empty() ? "" : "Strings: " + join(Strings, ", ") + "\n");
}

Error pma::listLeftovers(Bug &B) {
  if (std::string Paths = otherFilesOf(B.Command); !Paths.empty()) {
    B.Quotes.emplace_back("Other files that the command needs", Paths);
    B.notice("the result does not stand alone; the report lists what it needs");
  }
  B.Quotes.emplace_back("Original names and strings that are left",
                        namesAndStringsOf(B.Files, *B.Original));
  return Error::success();
}
