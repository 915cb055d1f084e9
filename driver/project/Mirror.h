//===- Mirror.h - Copies of a folder ----------------------------*- C++ -*-===//

#ifndef PMA_DRIVER_PROJECT_MIRROR_H
#define PMA_DRIVER_PROJECT_MIRROR_H

#include "runtime/recipe/Shell.h"
#include "llvm/Support/Error.h"

namespace pma {

/// Makes \p To hold what \p From does, with the same times and permissions. It
/// copies only what differs in its size or time. A symbolic link into \p From
/// leads into \p To, and any other leads where it did.
llvm::Error mirror(const std::string &From, const std::string &To);

/// The same for the user's project, but it makes the build compile all sources
/// anew, and leaves out the folder \p Output. It also leaves out what CMake and
/// Meson have configured, since that names the real compilers, and the project
/// itself. The result lists those folders.
llvm::Expected<Words> copyProject(const std::string &From,
                                  const std::string &To,
                                  const std::string &Output);
/// A hash of the names, sizes and times of the files that this copies.
llvm::Expected<std::string> fingerprintOf(const std::string &From,
                                          const std::string &Output);

/// The regular files below \p Folder, sorted.
Words filesBelow(const std::string &Folder);

} // namespace pma

#endif
