#include "runtime/recipe/Shell.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace pma;

std::string pma::quote(StringRef Text) {
  auto IsPlain = [](char C) {
    return isAlnum(C) || StringRef("_-+=/.,:@").contains(C);
  };
  if (!Text.empty() && all_of(Text, IsPlain))
    return Text.str();
  std::string Quoted = "'";
  for (char C : Text)
    Quoted += C == '\'' ? "'\\''" : std::string(1, C);
  return Quoted + "'";
}

std::string pma::quoteAll(ArrayRef<std::string> Command) {
  return join(map_range(Command, quote), " ");
}

// LLVM's tokenizer also takes a backslash for an escape inside single quotes.
Words pma::splitWords(StringRef Command) {
  Words Result;
  bool InWord = false;
  char Quote = 0;
  for (size_t I = 0; I < Command.size(); ++I) {
    char C = Command[I];
    if (!Quote && isSpace(C)) {
      InWord = false;
      continue;
    }
    if (!std::exchange(InWord, true))
      Result.emplace_back();
    if (C == Quote)
      Quote = 0;
    else if (!Quote && (C == '\'' || C == '"'))
      Quote = C;
    else if (C == '\\' && I + 1 < Command.size() &&
             (!Quote ||
              (Quote == '"' && StringRef("\"\\$`").contains(Command[I + 1]))))
      Result.back() += Command[++I];
    else
      Result.back() += C;
  }
  return Result;
}
