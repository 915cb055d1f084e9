//===- Leftovers.cpp - What the report still tells of its origin ----------===//

#include "driver/bug/Bug.h"
#include "driver/bug/steps/Privacy.h"
#include "runtime/lexical/Lexical.h"
#include "runtime/lexical/Names.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace pma;

std::string pma::commandForReport(CompileCommand Command) {
  std::string &Program =
      Command.Compiler[Command.Compiler.size() - 1 - Command.isCC1()];
  Program = sys::path::filename(Program).str();
  return quoteAll(Command.words());
}

/// The length of the longest folder of this machine with which \p Text starts.
static size_t lengthOfFolder(StringRef Text) {
  size_t Longest = 0;
  Text = Text.take_front(PATH_MAX).split('\n').first;
  for (size_t End = 1; End < Text.size();) {
    End = std::min(Text.size(), Text.find_first_of("/ '\"):,", End + 1));
    if (sys::fs::is_directory(Text.take_front(End)))
      Longest = End;
    else if (Text.substr(End).starts_with("/"))
      break;
  }
  return Longest;
}

std::string pma::withoutLocalFolders(StringRef Output) {
  static const Regex OfSystem("^/((usr|lib[0-9]*|bin|dev)/|[/*])");
  std::string Text;
  for (size_t Slash; (Slash = Output.find('/')) != StringRef::npos;) {
    Text += Output.take_front(Slash);
    Output = Output.drop_front(Slash);
    // A path may follow a flag such as -I at once.
    StringRef Word = StringRef(Text).take_back(3);
    const bool StartsPath =
        Word.empty() || Word.drop_back().ends_with("-") ||
        !(isAlnum(Word.back()) || StringRef("./_-+").contains(Word.back()));
    const size_t Length = StartsPath && !OfSystem.match(Output.take_front(8))
                              ? lengthOfFolder(Output)
                              : 0;
    Text += Length ? "..." : "/";
    Output = Output.drop_front(std::max<size_t>(Length, 1));
  }
  return Text + Output.str();
}

/// The files outside the report that the command still reads.
static std::string otherFilesOf(const CompileCommand &Command) {
  std::string Paths;
  for (StringRef Word : Command.flagWords())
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
    B.Evidence.emplace_back("Other files that the command needs", Paths);
    B.notice("the result does not stand alone; the report lists what it needs");
  }
  B.Evidence.emplace_back("Original names and strings that are left",
                          namesAndStringsOf(B.Files, *B.Original));
  return Error::success();
}
