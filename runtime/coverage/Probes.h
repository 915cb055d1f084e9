//===- Probes.h - Probes in a program that is run ---------------*- C++ -*-===//
//
// The primary edit of a probe unit is what it will do. The others instrument
// the program, with `@` in the place of the unit's number. The program writes
// what its probes saw to the file $PMA_PROFILE.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_COVERAGE_PROBES_H
#define PMA_RUNTIME_COVERAGE_PROBES_H

#include "runtime/units/Unit.h"
#include <array>
#include <map>
#include <set>

namespace pma {

/// What a probe saw.
struct Reading {
  /// Of an `observed` expression.
  std::array<int64_t, 2> FirstAndLast{};
  /// Of an outcome: its first value, and the first other one, as code.
  std::set<std::string> Literals;
};
/// By the numbers of the probes that were reached.
using Profile = std::map<size_t, Reading>;

/// \p MoreRuntime is C code that the probes need besides the usual.
Program instrument(const Program &P, const UnitList &Probes,
                   llvm::StringRef MoreRuntime = "");
Profile readProfile(llvm::StringRef Text);
/// Whether a program that has written the profile \p Text has also exited.
bool showsExit(llvm::StringRef Text);

/// A call that the pass `carve` has probed, or an operation that `replay` has.
struct LoggedCall {
  size_t Probe = 0;
  std::vector<std::string> Inputs;
  std::string Result;
};
/// In the order in which they returned.
std::vector<LoggedCall> readCalls(llvm::StringRef Text);
/// The primary edit of \p Probe, with the inputs of \p Call filled in.
Edit withInputs(const Unit &Probe, const LoggedCall &Call);

/// What the \p Log of a run tells about the \p Probes of \p Text. These are
/// units of one edit, which delete code that never ran, put a value that was
/// seen in the place of an expression, or replay the last operation.
UnitList unitsFromRun(const Program &Text, const UnitList &Probes,
                      llvm::StringRef Log);

} // namespace pma

#endif
