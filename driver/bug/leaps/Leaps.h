//===- Leaps.h - Whole new texts for wrong code -----------------*- C++ -*-===//

#ifndef PMA_DRIVER_BUG_LEAPS_LEAPS_H
#define PMA_DRIVER_BUG_LEAPS_LEAPS_H

#include "driver/bug/Bug.h"
#include "runtime/search/core/Session.h"

namespace pma {

/// \p P with all its code in the first file, in each order worth a test.
std::vector<Trial> mergedSources(const Bug &B, const Program &P);

/// \p P with a `main` that makes only one call: of a function that gave other
/// results in the two builds, for the same inputs.
std::vector<Trial> carvedCalls(Bug &B, const Program &P, FrontEnd &Parser);

/// \p P, in which a long function skips as much as it can of what it did.
std::vector<Trial> resumedLater(Bug &B, const Program &P, FrontEnd &Parser);

/// \p P with its last printf turned into a check that this would print
/// \p Output. If not, the statement \p Otherwise runs. Nothing, unless that
/// call is in the first file and accounts for the whole output.
std::optional<Program> checkingItself(const Program &P, llvm::StringRef Output,
                                      llvm::StringRef Otherwise);

/// \p P with plain code in the place of the standard library's containers and
/// small functions: of all at once, and then of each.
std::vector<Trial> withoutContainers(const Bug &B, const Program &P,
                                     FrontEnd &Parser);
/// \p P without the system headers that it can spare.
std::vector<Trial> withoutHeaders(const Bug &B, const Program &P,
                                  FrontEnd &Parser);

} // namespace pma

#endif
