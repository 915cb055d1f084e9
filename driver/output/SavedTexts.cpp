#include "driver/output/SavedTexts.h"
#include "runtime/recipe/Shell.h"
#include "runtime/support/Errors.h"
#include "llvm/ADT/Sequence.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Path.h"

using namespace llvm;
using namespace pma;
namespace fs = sys::fs;

Error SavedTexts::open() {
  if (Folder.empty())
    return Error::success();
  if (Error Err = W.checkOutside(Folder, "the history"))
    return Err;
  Words Steps;
  if (Error Err = makeFolder(Folder);
      Err || (Err = entriesOf(Folder).moveInto(Steps)))
    return Err;
  for (const std::string &Step : Steps)
    if (unsigned Number = 0;
        !sys::path::filename(Step).split('-').first.getAsInteger(10, Number) &&
        Number > LastNumber) {
      LastNumber = Number;
      LastStep = Step;
    }
  return Error::success();
}

Error SavedTexts::add(uint32_t Tokens) {
  auto InLastStep = [&](size_t I) {
    return LastStep + "/" + W.files()[I].TestPath;
  };
  auto IsUnchanged = [&](size_t I) {
    return !LastStep.empty() &&
           expectedToOptional(readFile(InLastStep(I))) == W.contents().file(I);
  };
  if (Folder.empty() || all_of(seq(W.files().size()), IsUnchanged))
    return Error::success();
  // A step gets its name only once it is whole.
  const std::string Draft = Folder + "/.pma-draft",
                    Step = formatv("{0}/{1,0+5}-{2}-tokens", Folder,
                                   LastNumber + 1, Tokens);
  std::ignore = fs::remove_directories(Draft);
  for (auto [I, File] : enumerate(W.files())) {
    const std::string Copy = Draft + "/" + File.TestPath;
    if (Error Err = makeFolder(sys::path::parent_path(Copy)))
      return Err;
    // Most files of a large folder do not change in one step.
    if (IsUnchanged(I) && !fs::create_hard_link(InLastStep(I), Copy))
      continue;
    if (Error Err = writeFile(Copy, W.contents().file(I), File.Mode))
      return Err;
  }
  if (std::error_code Failed = fs::rename(Draft, Step))
    return failure("cannot write '" + Step + "'", Failed);
  ++LastNumber;
  LastStep = Step;
  return Error::success();
}
