//===- UnneededFiles.h - Deletes whole files --------------------*- C++ -*-===//
//
// The search can only empty a file, since all of its tests get the same paths.
// So files go afterwards, with a worker of its own for each set that is tried.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_DRIVER_REDUCE_UNNEEDEDFILES_H
#define PMA_DRIVER_REDUCE_UNNEEDEDFILES_H

#include "driver/input/Workspace.h"
#include "driver/options/Config.h"
#include "runtime/search/core/Session.h"

namespace pma {

/// Deletes the files of the named folders that the user's test can do without.
/// \p Finished is the search that has reduced them, and counts these tests too.
llvm::Error deleteUnneededFiles(const Config &C, Workspace &W,
                                Session &Finished);

} // namespace pma

#endif
