#include "driver/bug/report/Regression.h"
#include "driver/input/CompilerDefaults.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Format.h"
#include "llvm/Support/raw_ostream.h"

using namespace llvm;
using namespace pma;

std::string pma::commandIn(const Spelling &Script, const Finding &F,
                           const Expectation &Right) {
  // No flag can hold these bytes, so they stand for the words to replace.
  const std::string Compiler("\0c", 2), Output("\0o", 2), Folder("\0f", 2);
  CompileCommand Command =
      withoutInstallation(withStandardForAnyVersion(F.Command));
  Command.Compiler.resize(Command.Compiler.size() - Command.isCC1());
  Command.Compiler.back() = Compiler;
  if (Right.Run || F.links())
    Command.Action = {"-o", Output};
  else if (is_contained(Command.Action, Finding::OutputFile) ||
           !Right.Instruction.empty())
    Command.Action.back() = Output;
  for (std::string &Source : Command.Sources)
    Source.insert(0, Folder);
  Words Line;
  for (StringRef Word : Command.words())
    Line.push_back(Word == Compiler                  ? Script.Compiler
                   : Word == Output                  ? Script.Output
                   : Word == Command.Sources.front() ? Script.FirstSource
                   : Word.consume_front(Folder)
                       ? Script.Folder + Script.Quote(Word)
                       : Script.Quote(Word));
  return join(Line, " ");
}

std::string pma::litQuote(StringRef Text) {
  std::string Word;
  // An empty pair of quotes breaks up what would end a block comment, and what
  // lit replaces even after a doubled `%`.
  constexpr StringRef Special[] = {"*/", "%(", "#_"};
  char Last = 0;
  for (char C : quote(Text)) {
    if (is_contained(Special, std::string{std::exchange(Last, C), C}))
      Word += "''";
    // A RUN line cannot hold a line end.
    Word += C == '%' ? "%%" : C == '\n' || C == '\r' ? " " : std::string(1, C);
  }
  return Word;
}

std::string pma::escapedForPrintf(StringRef Bytes) {
  std::string Escaped;
  raw_string_ostream OS(Escaped);
  for (char Byte : Bytes)
    if (Byte == '\n')
      OS << "\\n";
    else if (isPrint(Byte) && Byte != '\\')
      OS << Byte;
    else
      OS << format("\\0%03hho", Byte);
  return Escaped;
}

StringRef pma::regressionSource(const Finding &F) {
  return (F.SelfChecking ? *F.SelfChecking : F.Files).file(0);
}
