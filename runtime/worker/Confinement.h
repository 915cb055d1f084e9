//===- Confinement.h - Keeps a mutant from doing harm -----------*- C++ -*-===//
//
// A reduction runs thousands of programs that nobody has read. Halving a string
// is enough to make one overwrite another file.
//
// Landlock keeps a program from writing elsewhere, and from tracing or
// signalling other processes. A filter of system calls refuses what Landlock
// does not cover, such as sockets. On a kernel without Landlock, a user
// namespace with read-only mounts takes its place.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_WORKER_CONFINEMENT_H
#define PMA_RUNTIME_WORKER_CONFINEMENT_H

#include "runtime/recipe/Shell.h"
#include <linux/filter.h>

namespace pma {

class Confinement {
public:
  /// Does all that can be done once for many programs.
  Confinement();

  /// Confines this process for good. It may then write only below the current
  /// folder, to \p Writable, and to its output and errors. Returns 0 or an
  /// errno.
  int enter(llvm::ArrayRef<std::string> Writable);

  /// What to tell the user when enter has returned \p Reason.
  static std::string explain(int Reason);

private:
  /// The kernel's version of Landlock, or 0 if it has none.
  int Landlock;
  std::vector<sock_filter> Filter;
};

/// Confines this process for good, for the build or the check of a project.
/// That may write only below \p Writable too, but may do there all that build
/// tools do. Returns 0 or an errno.
int confineProject(llvm::ArrayRef<std::string> Writable, bool IsOffline);
/// Whether mountReadOnlyBut would work here. Nothing else keeps such a process
/// from changing the permissions and times of other files.
bool canMountReadOnly();

/// A filter that refuses only sockets. It is empty if it cannot be made.
std::vector<sock_filter> makeNetworkFilter();
/// The filter of system calls. With \p GuardsSignals it refuses signals to any
/// process but OwnProcess. It is empty if it cannot be made.
std::vector<sock_filter> makeSystemCallFilter(bool GuardsSignals);
/// In that filter, what stands for the id of the confined process.
constexpr uint32_t OwnProcess = 0x7a5a5a5a;

/// Gives this process a view of the files in which only \p Writable can be
/// changed. Returns 0 or an errno.
int mountReadOnlyBut(llvm::ArrayRef<std::string> Writable);

} // namespace pma

#endif
