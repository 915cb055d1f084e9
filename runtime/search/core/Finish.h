//===- Finish.h - Passes that are applied whole -----------------*- C++ -*-===//
//
// Nearly all units of these passes are accepted, so they need no search: each
// is tried at once, and bisected if the test refuses it.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_SEARCH_CORE_FINISH_H
#define PMA_RUNTIME_SEARCH_CORE_FINISH_H

#include "runtime/search/core/Session.h"

namespace pma {

/// Shrinks the strings of the best program, and gives it short names and a
/// layout.
void finish(Session &S);
/// \p Text with all names and the layout, untested. Nothing, if that is invalid
/// or too large; and no text, if there is nothing to change.
std::optional<Trial> finishedAtOnce(Session &S,
                                    std::shared_ptr<const Program> Text);

/// Deletes the statements that never run, as far as the test allows.
void removeUnexecuted(Session &S);

} // namespace pma

#endif
