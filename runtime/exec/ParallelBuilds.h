//===- ParallelBuilds.h - One test on several workers -----------*- C++ -*-===//

#ifndef PMA_RUNTIME_EXEC_PARALLELBUILDS_H
#define PMA_RUNTIME_EXEC_PARALLELBUILDS_H

#include "runtime/exec/Workers.h"

namespace pma {

/// While the search leaves workers of \p Pool idle, they take on the later
/// builds of its tests. The verdicts are those of builds that run in turn.
/// \p Pool must queue what it has no free slot for.
std::unique_ptr<Workers> withParallelBuilds(std::unique_ptr<Workers> Pool);

} // namespace pma

#endif
