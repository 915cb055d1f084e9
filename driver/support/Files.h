//===- Files.h - Whole files, read and replaced -----------------*- C++ -*-===//

#ifndef PMA_DRIVER_SUPPORT_FILES_H
#define PMA_DRIVER_SUPPORT_FILES_H

#include "llvm/Support/Error.h"

namespace pma {

llvm::Expected<std::string> readFile(const llvm::Twine &Path);
/// The same without a byte-order mark.
llvm::Expected<std::string> readText(const llvm::Twine &Path);
/// Fails if \p Path exists, unless \p Witness bears the mark of our own files.
llvm::Error checkReplaceable(const std::string &Path, llvm::StringRef Witness);
/// Stores \p Text, which is in \p RealPath, as NAME.orig. A backup with other
/// bytes is kept, and the new one numbered.
llvm::Error backUpFile(const std::string &Name, llvm::StringRef Text,
                       uint32_t Mode, llvm::StringRef RealPath);
llvm::Error makeFolder(const llvm::Twine &Path);
/// By a rename, after the bytes have reached the disk.
llvm::Error writeFile(llvm::StringRef Path, llvm::StringRef Text,
                      uint32_t Mode = 0644);

struct FileText {
  llvm::StringRef Path, Text;
  uint32_t Mode;
};
/// Replaces all of \p Files or none, even if the disk is full or we are killed.
llvm::Error writeTogether(llvm::ArrayRef<FileText> Files);

/// The sorted paths of what \p Folder holds, but for hidden files.
llvm::Expected<std::vector<std::string>> entriesOf(const std::string &Folder);
bool isHeaderPath(llvm::StringRef Path);

/// The path of one of our helper programs.
std::string helperPath(llvm::StringRef Name);

} // namespace pma

#endif
