//===- Attachments.cpp - The files that only some reports have ------------===//

#include "driver/bug/Steps.h"

using namespace llvm;
using namespace pma;

Error pma::writeAttachments(Bug &B) {
  for (const auto &[Name, Text] : B.Attachments)
    if (B.Folder.isForeign(Name))
      B.notice("not writing '" + B.Folder.pathOf(Name) +
               "', since a file of yours has that name");
    else if (Error Err = B.Folder.write(Name, Text))
      return Err;
  // Those of an earlier run would pass for this one's.
  return B.Folder.removeStale();
}
