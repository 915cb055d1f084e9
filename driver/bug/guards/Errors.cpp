//===- Errors.cpp - The errors that a compile may print -------------------===//

#include "driver/bug/guards/Guards.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace pma;

Words pma::wordingOf(StringRef Message) {
  Words Pieces;
  addWording(Message, Pieces);
  return Pieces.empty() ? Words{Message.str()} : Pieces;
}

void pma::refuseNewErrors(Check &Check, StringRef Log) {
  for (StringRef Error : errorsIn(Log))
    if (std::string Text = wordingOf(Error).front();
        !is_contained(Check.AllowedErrors, Text))
      Check.AllowedErrors.push_back(Text);
  Check.RefusesErrors = true;
}

bool pma::showsLinkError(StringRef Log) {
  return Log.contains("ld returned ") || Log.contains("linker command failed");
}

std::string pma::anyOf(const Words &Texts) {
  return join(map_range(Texts, Regex::escape), "|");
}
