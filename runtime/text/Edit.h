//===- Edit.h - Edits as data -----------------------------------*- C++ -*-===//
//
// A candidate is a program and any set of edits. An edit inside another gives
// way to the outer one; edits that cross are joined.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_TEXT_EDIT_H
#define PMA_RUNTIME_TEXT_EDIT_H

#include "runtime/text/Program.h"

namespace pma {

/// Replaces bytes of one file. An empty range inserts; an empty text deletes.
struct Edit {
  Span Range;
  std::string Text;
  /// No white space is added or removed around it, as inside a string.
  bool IsExact = false;

  bool operator==(const Edit &) const = default;
};

/// Carries byte offsets from a program to an edited one.
class OffsetMap {
public:
  /// Changes must be added from front to back.
  void add(Span Old, Span New) { Changes.push_back({Old, New}); }

  /// Where \p Old lies now, with whatever replaced its parts. Empty if it was
  /// changed as a whole.
  Span map(Span Old) const;
  /// Where the byte \p New was; for new text, where what it replaced began.
  uint32_t origin(uint32_t New) const;
  /// Whether a change overlaps \p Old.
  bool touches(Span Old) const;

private:
  struct Change {
    Span Old, New;
  };
  size_t firstEndingAfter(uint32_t Offset) const;

  std::vector<Change> Changes;
};

/// Applies \p Edits. Deleted code takes its emptied lines along, and the blank
/// lines after it if there is one before. A space keeps tokens apart that would
/// otherwise run together.
Program splice(const Program &P, std::vector<const Edit *> Edits,
               OffsetMap *Map = nullptr);

/// The bytes \p Range of \p P, with those of \p Edits applied that lie inside.
std::string spliceExcerpt(const Program &P, Span Range,
                          llvm::ArrayRef<Edit> Edits);

} // namespace pma

#endif
