//===- ErrorList.h - Clang's errors as data ---------------------*- C++ -*-===//

#ifndef PMA_CLANG_PLUGIN_RESIDENT_ERRORLIST_H
#define PMA_CLANG_PLUGIN_RESIDENT_ERRORLIST_H

#include "clang-plugin/index/Index.h"
#include "runtime/text/Diagnostic.h"
#include "clang/Basic/Diagnostic.h"

namespace pma {

/// Appends each error, with its first few notes, to a list.
class ErrorList final : public clang::DiagnosticConsumer {
public:
  ErrorList(std::vector<Diagnostic> &Errors, const FileLocator &Locate)
      : Errors(Errors), Locate(Locate) {}

  void HandleDiagnostic(clang::DiagnosticsEngine::Level Level,
                        const clang::Diagnostic &D) override;

private:
  uint32_t placeOf(const clang::Diagnostic &D) const;

  std::vector<Diagnostic> &Errors;
  const FileLocator &Locate;
  /// How many more notes the last error takes.
  unsigned NotesWanted = 0;
};

} // namespace pma

#endif
