//===- SaveCase.cpp - Stores a crash that pma-cc has caught ---------------===//

#include "driver/bug/Pipeline.h"
#include "driver/bug/Steps.h"
#include "driver/output/Console.h"
#include "driver/support/Files.h"
#include "runtime/recipe/Script.h"
#include "runtime/support/Errors.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;
using namespace pma;

/// pma-cc asks about every compile that fails, and most are mere errors. Of any
/// other, the user must hear why nothing is saved.
static void explainUnsaved(const Bug &B, const std::string &Why) {
  if (B.HasCrashed || getenv("PMA_CC_CRASHED"))
    errs() << "pma-cc: the compiler crashed, but the case cannot be saved: " +
                  printable(Why) + "\n";
  else if (B.HasSucceeded)
    errs() << "pma-cc: the compile succeeds when it is repeated with its "
              "output elsewhere, so no case is saved\n";
}

Error pma::saveCase(Config &C) {
  Bug B(C);
  if (Error Err = observeCrash(B)) {
    explainUnsaved(B, toString(std::move(Err)));
    C.ReduceSaved = false;
    return Error::success();
  }
  cantFail(dropSpareSources(B));
  cantFail(dropLaunchers(B));
  SmallString<128> Path;
  std::error_code Failed = sys::fs::create_directories(C.OutputFolder);
  SmallString<128> Prefix(C.OutputFolder + "/crash");
  if (Failed || (Failed = sys::fs::make_absolute(Prefix)) ||
      (Failed = sys::fs::createUniqueDirectory(Prefix, Path)))
    return failure("cannot make a folder in '" + C.OutputFolder + "'", Failed);
  C.OutputFolder = Path.str();
  B.Names = namesOfCopies(B.Command, "source");
  if (Error Err = B.Box.explain(isolateCompile(B)))
    return Err;
  for (auto [I, Name] : enumerate(B.Names))
    if (Error Err = writeFile(C.OutputFolder + "/" + Name, B.Files.file(I)))
      return Err;
  C.Files = {C.OutputFolder + "/crash.sh"};
  if (Error Err = writeFile(
          C.Files.front(),
          formatv("#!/bin/sh\n# {0}.\ncd \"$(dirname \"$0\")\" || exit\n{1}\n",
                  GeneratedMark, quoteAll(B.Command.words()))
              .str(),
          0777))
    return Err;
  Words Next{sys::fs::getMainExecutable("pma-reduce", nullptr),
             "--crash",
             "-o",
             C.OutputFolder,
             "--",
             C.Files.front()};
  errs() << "pma-cc: the compiler crashed. To reduce the saved case, run:\n  " +
                printable(quoteAll(Next)) + "\n";
  return Error::success();
}
