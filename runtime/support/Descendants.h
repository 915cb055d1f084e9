//===- Descendants.h - The processes that this one has started --*- C++ -*-===//

#ifndef PMA_RUNTIME_SUPPORT_DESCENDANTS_H
#define PMA_RUNTIME_SUPPORT_DESCENDANTS_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringRef.h"
#include <sys/types.h>

namespace pma {

/// Kills the process group of \p Leader and all other descendants, and waits
/// for them; but for the children in \p Spared. The caller must be a subreaper.
void killTree(pid_t Leader, llvm::ArrayRef<pid_t> Spared = {});

/// What the running descendants of this process have used so far.
struct Usage {
  /// The most CPU seconds of any one of them; and of any one whose executable
  /// lies in the test's folder.
  double BusiestSeconds = 0, ProgramSeconds = 0;
  /// The memory that they hold together, not counting mapped files.
  uint64_t Bytes = 0;
  /// Whether any of them runs, or only waits for a core or the disk.
  bool IsAnyAwake = false;
  /// The CPU seconds of them all, and of the children that they have awaited.
  double TotalSeconds = 0;
};
/// \p Folder is the real path of the test's folder. The children in \p Spared
/// do not count. All is 0 where the kernel does not list a process's children.
Usage usageOfDescendants(llvm::StringRef Folder, llvm::ArrayRef<pid_t> Spared);

} // namespace pma

#endif
