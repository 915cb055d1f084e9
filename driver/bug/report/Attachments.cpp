//===- Attachments.cpp - The files that only some reports have ------------===//

#include "driver/bug/Bug.h"
#include "driver/support/Files.h"
#include "runtime/support/Errors.h"

using namespace llvm;
using namespace pma;

Error pma::writeAttachments(Bug &B) {
  auto IsOurs = [&](StringRef Name) {
    return !errorToBool(checkReplaceable(B.pathOf(Name), B.pathOf(Name)));
  };
  // Those of an earlier run would pass for this one's.
  for (StringRef Name : {"reduced.ll", "test-ir.sh", "before.ll", "after.ll",
                         "before.s", "after.s", "bisect.sh"})
    if (std::error_code Failed =
            IsOurs(Name) ? sys::fs::remove(B.pathOf(Name)) : std::error_code())
      return failure("cannot remove '" + B.pathOf(Name) + "'", Failed);
  for (const auto &[Name, Text] : B.Attachments)
    if (!IsOurs(Name))
      B.notice("not writing '" + B.pathOf(Name) +
               "', since a file of yours has that name");
    else if (Error Err = B.write(Name, Text))
      return Err;
  return Error::success();
}
