//===- Instructions.cpp - Patterns over assembly --------------------------===//
//
// Users write patterns for grep, with its `\b` and `\s`, and test.sh gives them
// to grep. LLVM's Regex lacks those, so they go to the C library.
//
//===----------------------------------------------------------------------===//

#include "runtime/check/Check.h"
#include "llvm/ADT/ScopeExit.h"
#include "llvm/ADT/StringExtras.h"
#include <regex.h>

using namespace llvm;
using namespace pma;

bool pma::isPattern(const std::string &Pattern, std::string &Why) {
  regex_t Compiled;
  if (int Fault = regcomp(&Compiled, Pattern.c_str(), REG_EXTENDED)) {
    char Message[BUFSIZ];
    regerror(Fault, &Compiled, Message, sizeof(Message));
    Why = Message;
    return false;
  }
  regfree(&Compiled);
  return true;
}

/// Labels start in the first column or end in a colon, and directives and
/// comments start with no letter.
static bool isInstruction(StringRef Line) {
  const StringRef Word = Line.ltrim(" \t").take_until(isSpace);
  return !Word.empty() && Word.begin() != Line.begin() && isAlpha(Word[0]) &&
         !Word.contains(':');
}

/// On ARM, `#4` is an operand, so a comment's `#` has a space after it.
static StringRef withoutComment(StringRef Line) {
  for (size_t I = 1; I < Line.size(); ++I)
    if (isSpace(Line[I - 1]))
      for (StringRef Start : {"# ", "#\t", "//", "; ", "@ "})
        if (Line.substr(I).starts_with(Start))
          return Line.take_front(I).rtrim();
  return Line;
}

Words pma::instructionsIn(StringRef Assembly, const std::string &Pattern) {
  Words Found;
  regex_t Compiled;
  if (regcomp(&Compiled, Pattern.c_str(), REG_EXTENDED | REG_NOSUB))
    return Found;
  auto Free = make_scope_exit([&] { regfree(&Compiled); });
  auto Matches = [&](const std::string &Text) {
    return regexec(&Compiled, Text.c_str(), 0, nullptr, 0) == 0;
  };
  for (StringRef Line : split(Assembly, '\n')) {
    if (!isInstruction(Line))
      continue;
    const StringRef AsPrinted = withoutComment(Line);
    SmallVector<StringRef> Parts;
    SplitString(AsPrinted, Parts);
    if (std::string Plain = join(Parts, " ");
        Matches(Plain) || Matches(AsPrinted.str()))
      Found.push_back(std::move(Plain));
  }
  return Found;
}
