#include "driver/project/WorkFolder.h"
#include "driver/support/Files.h"
#include "runtime/support/Errors.h"
#include "llvm/Support/FileSystem.h"
#include <filesystem>
#include <unistd.h>

using namespace llvm;
using namespace pma;

Error pma::replaceFile(const std::string &From, const std::string &To) {
  // Two stand-ins may store the same file at once.
  const std::string Draft = To + ".pma-" + std::to_string(getpid());
  std::error_code Failed;
  std::filesystem::create_directories(std::filesystem::path(To).parent_path(),
                                      Failed);
  if (!Failed)
    std::filesystem::copy_file(
        From, Draft, std::filesystem::copy_options::overwrite_existing, Failed);
  if (!Failed)
    std::filesystem::rename(Draft, To, Failed);
  return Failed ? failure("cannot copy '" + From + "' to '" + To + "'", Failed)
                : Error::success();
}

Error pma::emptyFolder(const std::string &Folder) {
  std::error_code Failed;
  std::filesystem::remove_all(Folder, Failed);
  if (!Failed)
    std::filesystem::create_directories(Folder, Failed);
  return Failed ? failure("cannot empty '" + Folder + "'", Failed)
                : Error::success();
}

Expected<FileVersion> WorkFolder::store(const std::string &File) const {
  Expected<std::string> Bytes = readFile(File, /*OfAnySize=*/true);
  if (!Bytes)
    return Bytes.takeError();
  FileVersion Version{File, hashOf(*Bytes)};
  if (!sys::fs::exists(stored(Version.Hash)))
    if (Error Err = replaceFile(File, stored(Version.Hash)))
      return Err;
  return Version;
}

Expected<std::string> WorkFolder::storeText(StringRef Text,
                                            StringRef Extension) const {
  std::string File = stored(hashOf(Text)) + Extension.str();
  if (Error Err = writeFile(File, Text))
    return Err;
  return File;
}
