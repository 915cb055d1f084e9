//===- States.h - Starts a function at a later statement --------*- C++ -*-===//
//
// What a program computes before it goes wrong matters only for the values that
// it leaves. No part of it can be deleted without changing those, but all of it
// can be skipped once they are assigned.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_COVERAGE_STATES_H
#define PMA_RUNTIME_COVERAGE_STATES_H

#include "runtime/text/Tokens.h"
#include "runtime/units/Unit.h"
#include "llvm/ADT/MapVector.h"
#include <map>

namespace pma {

/// The values of the variables when a statement was first reached.
struct State {
  TokenIndex Statement = NoToken;
  /// The assignments that name only globals.
  std::string OfGlobals;
  /// The others, by the first token at which they can be written.
  std::map<TokenIndex, std::string> OfLocals;
};

/// \p P with the \p Probes of the pass `resume`.
Program instrumentForStates(const Program &P, const UnitList &Probes);

/// By the opening brace of a function, its states.
using StatesByFunction = llvm::MapVector<TokenIndex, std::vector<State>>;
/// Those of the functions that were entered just once, all in the order in
/// which the \p Log of a run has them.
StatesByFunction readStates(llvm::StringRef Log);

/// The text of \p Toks, in which a function jumps to the statement of \p Goal,
/// and takes on that state there. \p Probes tell where statements start.
Program resumedAt(const Tokens &Toks, const UnitList &Probes,
                  const State &Goal);
/// Whether \p Code holds such a jump.
inline bool hasResumed(llvm::StringRef Code) {
  return Code.contains("goto resume_at");
}

} // namespace pma

#endif
