//===- Unit.h - One way to make a program smaller ---------------*- C++ -*-===//

#ifndef PMA_RUNTIME_UNITS_UNIT_H
#define PMA_RUNTIME_UNITS_UNIT_H

#include "runtime/text/Edit.h"
#include "runtime/units/Passes.h"
#include "llvm/ADT/SmallVector.h"

namespace pma {

using UnitIndex = uint32_t;
constexpr UnitIndex NoUnit = ~UnitIndex(0);

/// To apply a unit is to make all of its edits. Units of structural passes
/// also stand for the code that they delete, and form the dependency graph.
struct Unit {
  Pass Kind = {};
  /// Alive even if nothing refers to it, as `main` is.
  bool Root = false;
  /// The innermost structural unit around the first edit.
  UnitIndex Parent = NoUnit;
  /// Tokens removed less tokens added.
  int32_t Weight = 0;
  /// Never empty. The first edit is the heart of the unit; others repair.
  llvm::SmallVector<Edit, 1> Edits;
  /// Units without which this one's code does not compile.
  llvm::SmallVector<UnitIndex, 2> Needs;
  /// Units that it may well do without, such as the body of a callee. Of a
  /// rewrite, the units to which the code that it removes refers.
  llvm::SmallVector<UnitIndex, 2> Uses;
  /// It may keep a loop from ending, or leave a variable unset that is read.
  bool IsHazardous = false;

  const PassInfo &pass() const { return infoOf(Kind); }
  Span extent() const { return Edits.front().Range; }
  bool operator==(const Unit &) const = default;
};

using UnitList = std::vector<Unit>;

} // namespace pma

#endif
