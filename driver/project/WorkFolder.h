//===- WorkFolder.h - Where a project is built ------------------*- C++ -*-===//
//
//   tree/    the private copy, in which the build and the check run
//   built/   the same as the good build has left it
//   bin/     the stand-ins for compilers and binary tools
//   calls/   what those were asked to do, a file for each call
//   files/   inputs, outputs and texts, by the hash of their contents
//   known/   the answer to each question so far, by the hash of the question
//
// A run that was interrupted asks the same questions again. It finds their
// answers here, and so goes on where it was.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_DRIVER_PROJECT_WORKFOLDER_H
#define PMA_DRIVER_PROJECT_WORKFOLDER_H

#include "driver/project/Calls.h"

namespace pma {

struct WorkFolder {
  std::string Path;

  std::string tree() const { return Path + "/tree"; }
  std::string built() const { return Path + "/built"; }
  std::string standIns() const { return Path + "/bin"; }
  std::string calls() const { return Path + "/calls"; }
  std::string temporary() const { return Path + "/tmp"; }
  std::string traces() const { return Path + "/traces"; }
  std::string plan() const { return Path + "/plan"; }
  std::string stored(llvm::StringRef Hash) const {
    return Path + "/files/" + Hash.str();
  }
  std::string known(llvm::StringRef Hash) const {
    return Path + "/known/" + Hash.str();
  }
  bool holds(llvm::StringRef File) const {
    return File.starts_with(Path + "/");
  }

  /// Keeps a copy of \p File.
  llvm::Expected<FileVersion> store(const std::string &File) const;
  /// Makes a file with \p Text, and returns its path.
  llvm::Expected<std::string> storeText(llvm::StringRef Text,
                                        llvm::StringRef Extension) const;
};

/// What the stand-ins are to do.
struct Plan {
  /// The project's own command runs with this first, for the other files that
  /// it may write.
  Toolchain Good;
  Mix Wanted;
  bool Records = false;
};
template <typename IO> void fields(IO &Visit, Plan &P) {
  Visit(P.Good, P.Wanted, P.Records);
}

/// Puts a copy of \p From in the place of \p To, whose folder may be missing.
llvm::Error replaceFile(const std::string &From, const std::string &To);
/// Makes \p Folder an empty one.
llvm::Error emptyFolder(const std::string &Folder);

} // namespace pma

#endif
