//===- Files.h - Whole files, read and replaced -----------------*- C++ -*-===//

#ifndef PMA_DRIVER_SUPPORT_FILES_H
#define PMA_DRIVER_SUPPORT_FILES_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/Support/Error.h"

namespace pma {

/// The most bytes that all input of a run may have.
constexpr uint64_t MostInputBytes = 256 << 20;
/// Fails if \p Bytes, which \p Name has brought the input to, are too many.
llvm::Error checkInputSize(const llvm::Twine &Name, uint64_t Bytes);
/// Fails unless \p Paths can be read, and are small enough together. None of
/// their bytes is read.
llvm::Error checkInputs(llvm::ArrayRef<std::string> Paths);

/// Fails for a file that is too large to be input, unless \p OfAnySize.
llvm::Expected<std::string> readFile(const llvm::Twine &Path,
                                     bool OfAnySize = false);
llvm::Expected<std::string> readStandardInput();
/// The text of a file, without a byte-order mark.
llvm::Expected<std::string> readText(const llvm::Twine &Path);

/// From now on, no file or folder that this process makes can be read by
/// someone who cannot read \p Source.
void keepAsPrivateAs(const llvm::Twine &Source);

/// Stores \p Text as the file \p Name. If that holds other bytes, or is the
/// file \p RealPath itself, the copy is NAME.1, NAME.2 and so on. Returns the
/// copy's path.
llvm::Expected<std::string> keepCopy(const std::string &Name,
                                     llvm::StringRef Text, uint32_t Mode,
                                     llvm::StringRef RealPath = "");
llvm::Error makeFolder(const llvm::Twine &Path);
/// By a rename, after the bytes have reached the disk. The umask applies.
llvm::Error writeFile(llvm::StringRef Path, llvm::StringRef Text,
                      uint32_t Mode = 0666);

struct FileText {
  llvm::StringRef Path, Text;
  uint32_t Mode;
};
/// Replaces all of \p Files or none, even if the disk is full or we are killed.
/// Each keeps its owner, and gets just the given mode.
llvm::Error writeTogether(llvm::ArrayRef<FileText> Files);
/// Deletes all of \p Paths, even if we are killed meanwhile.
llvm::Error removeTogether(llvm::ArrayRef<std::string> Paths);
/// A hidden name beside \p Path, from which a rename can move a file there. It
/// is always the same, so a draft that a killed run has left is reused.
std::string draftOf(llvm::StringRef Path);

/// Tells whether a file still holds \p Text. It is the same in every release.
std::string hashOf(llvm::StringRef Text);

/// The sorted paths of what \p Folder holds, but for hidden files.
llvm::Expected<std::vector<std::string>> entriesOf(const std::string &Folder);
bool isHeaderPath(llvm::StringRef Path);

/// The path of one of our helper programs.
std::string helperPath(llvm::StringRef Name);

} // namespace pma

#endif
