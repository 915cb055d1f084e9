//===- Paths.h - Paths that hold in any folder ------------------*- C++ -*-===//

#ifndef PMA_RUNTIME_SUPPORT_PATHS_H
#define PMA_RUNTIME_SUPPORT_PATHS_H

#include "llvm/ADT/SmallString.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

namespace pma {

/// \p Path from the root; or as it is, if the current folder is gone.
inline std::string absolutePath(llvm::StringRef Path) {
  llvm::SmallString<128> Full(Path);
  return llvm::sys::fs::make_absolute(Full) ? Path.str() : Full.str().str();
}

/// \p Path, which starts at \p Folder if it is relative.
inline std::string absolutePath(llvm::StringRef Path, llvm::StringRef Folder) {
  llvm::SmallString<128> Full(llvm::sys::path::is_absolute(Path) ? "" : Folder);
  llvm::sys::path::append(Full, Path);
  llvm::sys::path::remove_dots(Full);
  return Full.str().str();
}

} // namespace pma

#endif
