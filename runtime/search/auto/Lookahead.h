//===- Lookahead.h - Several steps for one test -----------------*- C++ -*-===//
//
// Much of a reduction is a chain: a deletion lets a parse find the next. While
// nearly every test passes, each link would still wait for a test of its own.
// So the parser alone follows the chain, and the test judges its end.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_SEARCH_AUTO_LOOKAHEAD_H
#define PMA_RUNTIME_SEARCH_AUTO_LOOKAHEAD_H

#include "runtime/search/auto/Frontier.h"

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

/// Applies \p First and then deletes the code that it leaves dead. Nothing, if
/// there is none.
std::optional<Lookahead> sliceAfter(const Frontier &From, const Plan &First);

/// The text that a plan in flight will leave if it passes. Idle workers test
/// the units that only this text has, and so take two steps in the time of one.
class Forecast {
public:
  Forecast(const Frontier &From, const Plan &First);

  /// \p First and one more unit; nothing once those are used up.
  std::optional<Lookahead> next();

private:
  Frontier Ahead;
  std::deque<Plan> Offered;
  llvm::DenseSet<UnitKey> Old;
};

} // namespace pma

#endif
