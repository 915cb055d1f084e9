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

/// The most CPU seconds that a running descendant has used whose executable
/// lies below \p Folder, which is a real path. It is 0 where the kernel does
/// not list a process's children.
double longestRunBelow(llvm::StringRef Folder);

} // namespace pma

#endif
