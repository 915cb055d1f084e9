//===- OutputFolder.h - The folder that -o names ----------------*- C++ -*-===//
//
// One run at a time owns the folder. A record in it names the case, and the
// hash of each file that we wrote. A file that is not as we left it is the
// user's work. That is never lost: it is set aside, which means moved to a new
// folder `earlier-N` below this one.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_DRIVER_OUTPUT_OUTPUTFOLDER_H
#define PMA_DRIVER_OUTPUT_OUTPUTFOLDER_H

#include "driver/support/PathLocks.h"
#include "runtime/recipe/Shell.h"
#include <map>
#include <set>

namespace pma {

/// The folder below it that keeps the saved texts of the case.
constexpr llvm::StringRef HistoryName = "history";

class OutputFolder {
public:
  explicit OutputFolder(std::string Path) : Path(std::move(Path)) {}

  std::string pathOf(llvm::StringRef Name) const {
    return Path + "/" + Name.str();
  }

  /// If the folder exists, locks it and reads its record. It changes nothing.
  llvm::Error open();
  /// The same, but makes the folder first. This must precede all that writes.
  llvm::Error claim();

  /// Whether the files are those of the case that has the hash \p Case.
  bool holdsCase(llvm::StringRef Case) const { return Case == RecordedCase; }
  /// Whether there is a file \p Name that no run of ours has written.
  bool isForeign(llvm::StringRef Name) const;
  /// Fails if there is.
  llvm::Error checkNotForeign(llvm::StringRef Name) const;
  /// Whether \p Name exists, and holds what we last wrote to it.
  bool isAsLeft(llvm::StringRef Name) const;
  /// The files that earlier runs have written, whether or not they still are
  /// so.
  Words ownFiles() const;

  /// Sets all of those aside, and gives the folder to \p Case.
  llvm::Error startCase(llvm::StringRef Case);
  /// Replaces \p Name. If that is not as we left it, it is set aside first.
  llvm::Error write(llvm::StringRef Name, llvm::StringRef Text);
  /// Records that the caller is about to put \p Texts in the files \p Names.
  llvm::Error expect(llvm::ArrayRef<std::string> Names,
                     llvm::ArrayRef<llvm::StringRef> Texts);
  /// Removes our files that this run has not written or expected. Those that
  /// are not as we left them are set aside.
  llvm::Error removeStale();

private:
  llvm::Error readRecord();
  llvm::Error writeRecord() const;
  llvm::Error copyAside(llvm::StringRef Name);
  llvm::Error copyAsideIfEdited(llvm::StringRef Name);
  llvm::Error remove(llvm::StringRef Name);

  std::string Path, RecordedCase;
  PathLocks Locks;
  bool HasRecord = false;
  /// For each file, the hashes of its last text and of the one before. A run
  /// may be killed between writing the record and writing the file.
  std::map<std::string, Words> Hashes;
  std::set<std::string> Current;
  /// Where this run puts what it sets aside, once it has done that.
  std::string Aside;
};

} // namespace pma

#endif
