//===- Graph.h - What keeps each unit alive ---------------------*- C++ -*-===//

#ifndef PMA_RUNTIME_SEARCH_CORE_GRAPH_H
#define PMA_RUNTIME_SEARCH_CORE_GRAPH_H

#include "runtime/units/Unit.h"
#include "llvm/ADT/BitVector.h"

namespace pma {

/// The structural units of a text. To keep a unit is to keep its parent, its
/// contained children and all that it needs or uses: its closure.
class Graph {
public:
  Graph() = default;
  explicit Graph(const UnitList &Units);

  /// The units that are alive without being referred to.
  llvm::ArrayRef<UnitIndex> roots() const { return Roots; }
  /// Whether code outside the unit needs it, or a part of it.
  bool isNeeded(UnitIndex U) const { return Needed[U]; }
  /// The unit's share of the tokens elsewhere that it keeps alive.
  double retained(UnitIndex U) const { return Retained[U]; }
  /// What each of the units that keep \p U alive is credited with for that.
  double share(UnitIndex U) const { return Shares[U]; }

  /// On-demand units, each before all that it keeps. To delete any prefix that
  /// ends between two cycles leaves a union of closures, and so valid code.
  llvm::ArrayRef<UnitIndex> usersFirst() const { return Order; }
  /// Units that keep each other have the same number here.
  uint32_t cycleOf(UnitIndex U) const { return Cycles[U]; }

  /// Adds the closures of \p From to \p Marked, without passing through units
  /// that are marked already.
  void mark(llvm::ArrayRef<UnitIndex> From, llvm::BitVector &Marked) const;

  using Links = llvm::SmallVector<UnitIndex, 4>;

private:
  void findNeeded(const UnitList &Units);
  void findOrder(const UnitList &Units);
  void findRetained(const UnitList &Units);

  std::vector<Links> Keeps, Uses, Children;
  std::vector<UnitIndex> Roots, Order;
  std::vector<uint32_t> Cycles;
  std::vector<double> Retained, Shares;
  llvm::BitVector Needed;
};

} // namespace pma

#endif
