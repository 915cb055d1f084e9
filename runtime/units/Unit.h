//===- Unit.h - One way to make a program smaller ---------------*- C++ -*-===//

#ifndef PMA_RUNTIME_UNITS_UNIT_H
#define PMA_RUNTIME_UNITS_UNIT_H

#include "runtime/text/Edit.h"
#include "runtime/units/Passes.h"
#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/ADT/SmallVector.h"

namespace pma {

using UnitIndex = uint32_t;
constexpr UnitIndex NoUnit = ~UnitIndex(0);

/// What the edits of a unit are to each other.
enum class Shape : uint8_t {
  Single,
  /// Two that belong together, as a pair of brackets does.
  Pair,
  /// A primary edit, and repairs that come and go with the uses of its code.
  WithRepairs
};

/// The kind of integer that a probe records, if it is one that does.
enum class Observes : uint8_t { Nothing, Signed, Unsigned };

/// In the primary edit of a probe, what stands for the input at \p Place.
inline std::string inputMark(size_t Place) {
  return "__pma_input_" + std::to_string(Place) + "_";
}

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
  /// Never empty.
  llvm::SmallVector<Edit, 1> Edits;
  /// Units without which this one's code does not compile.
  llvm::SmallVector<UnitIndex, 2> Needs;
  /// Units that it may well do without, such as the body of a callee. Of a
  /// rewrite, the units to which the code that it removes refers.
  llvm::SmallVector<UnitIndex, 2> Uses;
  /// It may keep a loop from ending, or leave a variable unset that is read.
  bool IsHazardous = false;
  Observes Value = Observes::Nothing;

  const PassInfo &pass() const { return infoOf(Kind); }
  const Edit &primary() const { return Edits.front(); }
  Span extent() const { return primary().Range; }
  Shape shape() const { return Shape(std::min<size_t>(Edits.size() - 1, 2)); }
  bool operator==(const Unit &) const = default;
};

using UnitList = std::vector<Unit>;

/// Takes out of \p Units those for which \p Goes holds, and returns them. All
/// links are renumbered, and those to a unit that has gone are dropped.
UnitList takeUnits(UnitList &Units, llvm::function_ref<bool(Unit &)> Goes);

} // namespace pma

#endif
