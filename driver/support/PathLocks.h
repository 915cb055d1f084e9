//===- PathLocks.h - One run at a time on a file or folder ------*- C++ -*-===//
//
// A file that is reduced gets replaced again and again, so it cannot hold a
// lock itself, and a lock file would be litter. So a run locks one byte of the
// folder around the file, at an offset that is a hash of the file's name. Only
// runs on the same machine see such a lock.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_DRIVER_SUPPORT_PATHLOCKS_H
#define PMA_DRIVER_SUPPORT_PATHLOCKS_H

#include "llvm/ADT/StringMap.h"
#include "llvm/Support/Error.h"

namespace pma {

/// The locks last as long as this object, or until the process is killed.
class PathLocks {
public:
  PathLocks() = default;
  PathLocks(const PathLocks &) = delete;
  PathLocks &operator=(const PathLocks &) = delete;
  ~PathLocks();

  /// Fails if another run has \p Path. One that does not exist needs no lock.
  llvm::Error lock(llvm::StringRef Path);

private:
  /// The open folders, by their real paths.
  llvm::StringMap<int> Folders;
};

} // namespace pma

#endif
