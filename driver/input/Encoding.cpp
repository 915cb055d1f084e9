#include "driver/input/Encoding.h"
#include "driver/support/Files.h"
#include "runtime/support/Errors.h"
#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/JSON.h"

using namespace llvm;

Error pma::convertToUTF8(const std::string &Path) {
  Expected<std::string> Text = readFile(Path);
  if (!Text || json::isUTF8(*Text))
    return Text.takeError();
  ArrayRef<char> Bytes(Text->data(), Text->size());
  std::vector<UTF16> Latin1;
  for (char Byte : Bytes)
    Latin1.push_back(uint8_t(Byte));
  std::string Converted;
  if (hasUTF16ByteOrderMark(Bytes)
          ? !convertUTF16ToUTF8String(Bytes, Converted)
          : !convertUTF16ToUTF8String(Latin1, Converted))
    return failure("'" + Path + "' starts like UTF-16, but is not");
  SmallString<128> Real;
  ErrorOr<sys::fs::perms> Mode = sys::fs::getPermissions(Path);
  if (std::error_code Failed =
          Mode ? sys::fs::real_path(Path, Real) : Mode.getError())
    return failure("cannot read '" + Path + "'", Failed);
  keepAsPrivateAs(Path);
  if (Error Err = keepCopy(Path + ".orig", *Text, *Mode, Real).takeError())
    return Err;
  return writeTogether({{Real, Converted, *Mode}});
}
