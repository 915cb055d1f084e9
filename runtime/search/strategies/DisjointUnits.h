//===- DisjointUnits.h - Units that can be applied together -----*- C++ -*-===//

#ifndef PMA_RUNTIME_SEARCH_STRATEGIES_DISJOINTUNITS_H
#define PMA_RUNTIME_SEARCH_STRATEGIES_DISJOINTUNITS_H

#include "runtime/search/core/ParsedText.h"
#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/DenseSet.h"

namespace pma {

class DisjointUnits {
public:
  explicit DisjointUnits(const ParsedText &Text)
      : Text(Text), Edited(Text.tokens().size()), Rewritten(Edited) {}

  /// Adds \p U, unless an earlier unit edits one of its tokens, or inserts at
  /// the same place. Its repairs may lie in code that another unit deletes.
  bool add(UnitIndex U) {
    const Unit &It = Text.units()[U];
    for (auto [Place, E] : llvm::enumerate(It.Edits)) {
      if (E.Range.empty() && Insertions.contains(E.Range.Begin))
        return false;
      const bool IsRepair = Place > 0 && It.shape() == Shape::WithRepairs;
      if (Span S = Text.tokens().within(E.Range);
          S &&
          (IsRepair ? Rewritten : Edited).find_first_in(S.Begin, S.End) >= 0)
        return false;
    }
    for (const Edit &E : It.Edits)
      if (Span S = Text.tokens().within(E.Range)) {
        Edited.set(S.Begin, S.End);
        if (!It.pass().isStructural())
          Rewritten.set(S.Begin, S.End);
      } else if (E.Range.empty()) {
        Insertions.insert(E.Range.Begin);
      }
    return true;
  }

private:
  const ParsedText &Text;
  llvm::BitVector Edited;
  /// The tokens of units that do more than delete a part of the tree.
  llvm::BitVector Rewritten;
  /// The bytes before which a unit inserts text.
  llvm::DenseSet<uint32_t> Insertions;
};

} // namespace pma

#endif
