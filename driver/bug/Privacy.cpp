#include "driver/bug/Privacy.h"
#include "runtime/recipe/GivenCommand.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace pma;

std::string pma::commandForReport(CompileCommand Command) {
  Command = withoutInstallation(std::move(Command));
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
