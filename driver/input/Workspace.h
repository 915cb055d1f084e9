//===- Workspace.h - The user's files ---------------------------*- C++ -*-===//
//
// The only code that writes to them. A file is replaced by a rename, so a
// reader, or a crash, sees either the old bytes or the new.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_DRIVER_INPUT_WORKSPACE_H
#define PMA_DRIVER_INPUT_WORKSPACE_H

#include "driver/support/Files.h"
#include "runtime/text/Program.h"
#include <map>

namespace pma {

struct InputFile {
  /// As the user wrote it.
  std::string Name;
  /// Absolute, with links resolved; but for a link that leaves a named folder,
  /// whose target is not ours to change.
  std::string RealPath;
  /// Where the test finds it, below its own folder.
  std::string TestPath;
  uint32_t Mode = 0;
  /// The real path of the named folder in which it was found, or else empty;
  /// and its own path below that.
  std::string Folder, PathInFolder;
};

class Workspace {
public:
  /// Reads the files, and all files below the folders, that \p Names give.
  /// With \p Flatten the test sees a named file under its last name alone.
  static llvm::Expected<Workspace> open(llvm::ArrayRef<std::string> Names,
                                        bool Flatten = false);

  llvm::ArrayRef<InputFile> files() const { return Files; }
  /// What the files hold now.
  const Program &contents() const { return Saved; }

  /// Fails if \p Path, which the run is to write or execute, is an input.
  llvm::Error checkDistinct(llvm::StringRef Path, llvm::StringRef Role) const;
  /// Fails if \p Path lies in a named folder, and so would become an input.
  llvm::Error checkOutside(llvm::StringRef Path, llvm::StringRef Role) const;

  /// Keeps a named file as FILE.orig, and a named folder as FOLDER.orig.
  llvm::Error backUp(bool InCurrentFolder) const;
  /// The same files, but for those at the places \p Gone. Nothing is deleted.
  Workspace without(llvm::ArrayRef<size_t> Gone) const;
  /// Deletes the files at the places \p Gone, and then all empty folders below
  /// the named ones.
  llvm::Error remove(llvm::ArrayRef<size_t> Gone);
  /// From now on, saves each file under its name with \p Suffix added.
  llvm::Error divert(llvm::StringRef Suffix);
  /// Fails if someone else has changed a file since it was read or saved. That
  /// file then stays as it is.
  llvm::Error checkUnchanged() const;
  /// Replaces the files, unless that check fails.
  llvm::Error save(const Program &P);

  /// The files take every candidate in turn, so their text is not worth
  /// keeping.
  bool HoldsCandidates = false;
  /// If given, it is told of each text that is about to be saved.
  std::function<llvm::Error(const Program &)> BeforeSaving;

private:
  /// \p Given is \p Name, or the folder in which that was found.
  llvm::Error add(const std::string &Name, const std::string &Given,
                  const std::string &TestPath);

  llvm::Error backUpFolder(const std::string &Folder) const;

  std::vector<InputFile> Files;
  /// For the real path of each named folder, the paths of its subfolders below
  /// it. A folder comes before those that it holds.
  std::map<std::string, std::vector<std::string>> Folders;
  Program Saved;
};

} // namespace pma

#endif
