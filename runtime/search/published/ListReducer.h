//===- ListReducer.h - The searches from the literature ---------*- C++ -*-===//

#ifndef PMA_RUNTIME_SEARCH_PUBLISHED_LISTREDUCER_H
#define PMA_RUNTIME_SEARCH_PUBLISHED_LISTREDUCER_H

#include "runtime/search/core/Session.h"

namespace pma {

/// Runs the list algorithm that the options of \p S name, on the units of one
/// pass after another.
void searchLists(Session &S);

} // namespace pma

#endif
