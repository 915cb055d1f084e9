//===- Lookahead.h - Several steps for one test -----------------*- C++ -*-===//
//
// Much of a reduction is a chain: a deletion lets a parse find the next. While
// nearly every test passes, each link would still wait for a test of its own.
// So the parser alone follows the chain, and the test judges its end.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_SEARCH_LOOKAHEAD_H
#define PMA_RUNTIME_SEARCH_LOOKAHEAD_H

#include "runtime/search/Frontier.h"

namespace pma {

struct Lookahead {
  /// Where the chain ends.
  Stage At;
  /// The units of the steps after the first, and the pass of each.
  Plan Steps;
  std::vector<Pass> Kinds;
};

/// Applies \p First and then up to \p Steps likely plans that keep clear of
/// \p InFlight. Nothing, if there is no such plan.
std::optional<Lookahead> lookAhead(const Frontier &From, const Plan &First,
                                   llvm::ArrayRef<const Plan *> InFlight,
                                   unsigned Steps);

} // namespace pma

#endif
