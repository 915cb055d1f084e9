//===- ChiselReports.cpp - chisel --stat and --xref -----------------------===//

#include "driver/dialects/Chisel.h"
#include "driver/input/Workspace.h"
#include "driver/output/Console.h"
#include "driver/reduce/Reduction.h"
#include "runtime/search/core/ParsedText.h"
#include "runtime/support/Errors.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"

using namespace llvm;
using namespace pma;

Error pma::printCounts(raw_ostream &OS, const Config &C,
                       ArrayRef<std::string> Files) {
  Expected<Workspace> W = Workspace::open(Files);
  if (!W)
    return W.takeError();
  ParsedText Current(std::make_shared<Program>(W->contents()));
  Current.refresh(*makeParser(C, *W, ""), passesUpTo(Coarse));
  auto Count = [&](Pass Kind) {
    return count_if(Current.units(),
                    [&](const Unit &U) { return U.Kind == Kind; });
  };
  OS << "# Functions  : " << Count(Pass::Bodies) << '\n'
     << "# Statements : " << Count(Pass::Statements) + Count(Pass::Locals)
     << '\n';
  return Error::success();
}

/// \p Original with the tokens that \p Reduced lacks struck out. Deletions
/// alone lead from one to the other, so a token is kept where the longest run
/// of the next ones follows it.
static void writeComparison(raw_ostream &OS, StringRef Original,
                            StringRef Reduced) {
  constexpr unsigned Lookahead = 24;
  Program Old(Original), New(Reduced);
  Tokens Before(Old), After(New);
  auto Print = [&](uint32_t Begin, uint32_t End) {
    printHTMLEscaped(printable(Original.slice(Begin, End)), OS);
  };
  // The last place at which each token of the result can still be matched.
  std::vector<TokenIndex> Latest(After.size());
  for (TokenIndex J = After.size(), I = Before.size(); J--;) {
    TokenIndex Found = I;
    while (Found && Before[Found - 1] != After[J])
      --Found;
    Latest[J] = I = Found ? Found - 1 : I;
  }
  uint32_t Done = 0;
  TokenIndex Next = 0;
  auto StrikeUpTo = [&](TokenIndex End) {
    if (Span Gone = Before.bytes({Next, End}); Next < End) {
      Print(Done, Gone.Begin);
      OS << "<del>";
      Print(Gone.Begin, Done = Gone.End);
      OS << "</del>";
    }
  };
  for (TokenIndex J = 0; J < After.size(); ++J) {
    TokenIndex Best = NoToken;
    for (unsigned I = Next, Longest = 0; I <= Latest[J] && Longest < Lookahead;
         ++I) {
      unsigned Run = 0;
      while (Run < Lookahead && J + Run < After.size() &&
             Before[I + Run] == After[J + Run])
        ++Run;
      if (Run > Longest) {
        Best = I;
        Longest = I == Next ? Lookahead : Run;
      }
    }
    if (Best != NoToken) {
      StrikeUpTo(Best);
      Next = Best + 1;
    }
  }
  StrikeUpTo(Before.size());
  Print(Done, Original.size());
}

Error pma::writeCrossReference(const Config &C) {
  std::string Page = "<!DOCTYPE html>\n<meta charset=\"utf-8\">\n<title>What "
                     "was removed</title>\n"
                     "<style>del { background: #fdd; color: #800; }</style>\n";
  raw_string_ostream OS(Page);
  for (const std::string &Name : C.Files) {
    Expected<std::string> Original = readFile(Name);
    Expected<std::string> Reduced =
        Original ? readFile(Name + ".chisel.c") : Original.takeError();
    if (!Reduced)
      return Reduced.takeError();
    printHTMLEscaped(printable(Name), OS << "<h1>");
    writeComparison(OS << "</h1>\n<pre>", *Original, *Reduced);
    OS << "</pre>\n";
  }
  if (Error Err = makeFolder(C.OutputFolder))
    return Err;
  return writeFile(C.OutputFolder + "/index.html", Page);
}
