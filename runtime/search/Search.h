//===- Search.h - From an interesting program to a small one ----*- C++ -*-===//
//
// docs/architecture.md follows one example through the search.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_SEARCH_SEARCH_H
#define PMA_RUNTIME_SEARCH_SEARCH_H

#include "runtime/search/core/Session.h"

namespace pma {

/// Reduces the session's best program, which must pass the test, until no unit
/// can be applied or the session ends; then names and formats it.
void reduce(Session &S);

/// Makes the first of \p Texts that passes the test the best program. These are
/// whole new texts, which no units lead to. Unless \p MayGrow, those with more
/// tokens than the best are left out. Returns whether one has passed.
bool adoptFirstPassing(Session &S, llvm::ArrayRef<Trial> Texts, bool MayGrow);

/// For a search that has stopped early: deletes the blank lines, comments and
/// line markers of the best program, and shortens its names. The names need a
/// parse, so if it \p IsUrgent the rest is saved first.
void tidyUp(Session &S, bool IsUrgent);

/// Lets the parser start on the original, while the test is being checked.
void prepare(Session &S);

} // namespace pma

#endif
