//===- Trail.h - Where the test says that the bug is ------------*- C++ -*-===//

#ifndef PMA_RUNTIME_SEARCH_AUTO_TRAIL_H
#define PMA_RUNTIME_SEARCH_AUTO_TRAIL_H

#include "runtime/text/Diagnostic.h"
#include "runtime/text/Tokens.h"
#include "runtime/units/Unit.h"

namespace pma {

/// The tokens that the diagnostics of a passing test point at. Each list is
/// sorted.
struct Trail {
  using Places = std::vector<TokenIndex>;

  static Trail read(llvm::ArrayRef<Diagnostic> Symptom, const Tokens &Toks);
  /// Follows the tokens to their \p NewPlaces.
  void carry(llvm::ArrayRef<TokenIndex> NewPlaces);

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
bool editsAny(const Unit &U, const Tokens &Toks, const Trail::Places &Sorted);

} // namespace pma

#endif
