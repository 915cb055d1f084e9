//===- Trail.h - Where the test says that the bug is ------------*- C++ -*-===//

#ifndef PMA_RUNTIME_SEARCH_EVIDENCE_TRAIL_H
#define PMA_RUNTIME_SEARCH_EVIDENCE_TRAIL_H

#include "runtime/search/core/ParsedText.h"

namespace pma {

/// The tokens that the diagnostics of a passing test point at. Each list is
/// sorted.
struct Trail {
  using Places = std::vector<TokenLabel>;

  static Trail read(llvm::ArrayRef<Diagnostic> Symptom, const ParsedText &Text);

  /// What the bug surely needs: its place, and the instantiations or calls that
  /// lead there.
  Places Path;
  /// The same for all of the errors, of which the bug may need any one.
  Places Mentioned;
  /// Those of them that lie in functions which may show the bug on their own.
  /// Without an error, the same for each of a few warnings.
  Places Entrances;
};

/// Those errors among \p Found that the \p Symptom of the bug lacks.
std::vector<Diagnostic> newErrors(std::vector<Diagnostic> Found,
                                  llvm::ArrayRef<Diagnostic> Symptom);

/// Whether an edit of \p U covers one of \p Sorted.
bool editsAny(const ParsedText &Text, UnitIndex U, const Trail::Places &Sorted);

} // namespace pma

#endif
