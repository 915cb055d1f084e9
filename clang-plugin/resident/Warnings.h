//===- Warnings.h - Spares Clang the search for warnings --------*- C++ -*-===//
//
// Only errors matter to the reducer, and warnings take a good part of a parse.
// `-w` would not do, since it also drops those that `-Werror=` asks for.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_CLANG_PLUGIN_RESIDENT_WARNINGS_H
#define PMA_CLANG_PLUGIN_RESIDENT_WARNINGS_H

#include "clang/Basic/Diagnostic.h"

namespace pma {

/// Drops the `-Werror=` flags that only GCC knows. For each of those, Clang
/// would search all of its own for a similar one.
void dropUnknownWarnings(clang::DiagnosticOptions &Options);

/// Serves engines that are all set up with the same flags.
class WarningSilencer {
public:
  /// Switches off all that \p Engine would report as a mere warning.
  void silence(clang::DiagnosticsEngine &Engine);

private:
  std::optional<std::vector<clang::diag::kind>> Warnings;
};

} // namespace pma

#endif
