#include "driver/support/PathLocks.h"
#include "runtime/support/Errors.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/xxhash.h"
#include <fcntl.h>
#include <unistd.h>

using namespace llvm;
using namespace pma;

PathLocks::~PathLocks() {
  for (const auto &Entry : Folders)
    close(Entry.second);
}

/// A folder cannot be opened for writing, and so takes only shared locks. A run
/// therefore takes one, and then looks whether it is alone.
static bool tryLock(int Folder, off_t Byte) {
  auto Ask = [&](int Command, short Type) {
    struct flock Range{
        .l_type = Type, .l_whence = SEEK_SET, .l_start = Byte, .l_len = 1};
    return fcntl(Folder, Command, &Range) ? short(F_UNLCK) : Range.l_type;
  };
  Ask(F_OFD_SETLK, F_RDLCK);
  if (Ask(F_OFD_GETLK, F_WRLCK) == F_UNLCK)
    return true;
  Ask(F_OFD_SETLK, F_UNLCK);
  return false;
}

Error PathLocks::lock(StringRef Path) {
  SmallString<128> Real;
  if (sys::fs::real_path(Path, Real))
    return Error::success();
  const bool IsFolder = sys::fs::is_directory(Real);
  const std::string Folder =
      (IsFolder ? Real.str() : sys::path::parent_path(Real)).str();
  auto [Entry, IsNew] = Folders.try_emplace(Folder);
  if (IsNew)
    Entry->second = open(Folder.c_str(), O_RDONLY | O_CLOEXEC);
  const auto Byte =
      off_t(xxh3_64bits(IsFolder ? "." : sys::path::filename(Real)) >> 2);
  // Two runs that start together may each see the other. And one that has just
  // been killed may still be finishing its renames.
  constexpr unsigned Tries = 20, Microseconds = 10000;
  for (unsigned Try = 0; Try < Tries; ++Try) {
    if (tryLock(Entry->second, Byte))
      return Error::success();
    usleep(Microseconds + getpid() % 64 * Microseconds / 16);
  }
  return failure("another run of pma-reduce is working on '" + Path + "'");
}
