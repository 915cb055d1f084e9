//===- ImportOfStd.cpp - A crash without `import std;` --------------------===//

#include "driver/bug/Steps.h"
#include "driver/support/Files.h"
#include "runtime/lexical/Lexical.h"
#include "runtime/support/Errors.h"
#include "llvm/Support/Path.h"

using namespace llvm;
using namespace pma;

Error pma::replaceImportOfStd(Bug &B) {
  if (B.Command.Sources.size() > 1)
    return Error::success();
  const std::string Source = B.Command.Sources.front();
  Expected<std::string> Text = readFile(Source);
  if (!Text)
    return Text.takeError();
  const std::optional<std::string> Replaced = withoutImportOfStd(*Text);
  if (!Replaced)
    return Error::success();
  SmallString<128> Path;
  if (std::error_code Failed =
          sys::fs::createTemporaryFile("source", "cpp", Path))
    return failure("cannot store a copy of '" + Source + "'", Failed);
  B.CopyRemover.setFile(Path);
  if (Error Err = writeFile(Path, *Replaced))
    return Err;
  CompileCommand Variant =
      withFlags(B.Command, {"-iquote", sys::path::parent_path(Source).str()});
  Variant.Sources = {Path.str().str()};
  B.notice(B.adoptIfItShows(Variant)
               ? "headers take the place of `import std;`"
               : "the bug needs `import std;`, so the test needs your build of "
                 "that module");
  return Error::success();
}
