//===- Search.h - From an interesting program to a small one ----*- C++ -*-===//
//
//   text -> units (Stage) -> plan (Planner, Beliefs) -> candidate (Screen)
//        -> verdict (Session) -> smaller text
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_SEARCH_SEARCH_H
#define PMA_RUNTIME_SEARCH_SEARCH_H

#include "runtime/search/core/Session.h"

namespace pma {

/// Reduces the session's best program, which must pass the test, until no unit
/// can be applied or the session stops; then names and formats it.
void reduce(Session &S);

/// For a search that has stopped early: deletes the blank lines, comments and
/// line markers of the best program, and shortens its names. The names need a
/// parse, so if it \p IsUrgent the rest is saved first.
void tidyUp(Session &S, bool IsUrgent);

/// Lets the parser start on the original, while the test is being checked.
void prepare(Session &S);
/// If the parser is done with that, starts the first candidates beside the
/// check. Their verdicts wait for reduce.
void takeHeadStart(Session &S);

/// `--algorithm auto`.
void searchAuto(Session &S);
/// A published list algorithm, run on the units of one pass after another.
void searchLists(Session &S);

} // namespace pma

#endif
