//===- ErrorList.h - Clang's errors as data ---------------------*- C++ -*-===//

#ifndef PMA_CLANG_PLUGIN_RESIDENT_ERRORLIST_H
#define PMA_CLANG_PLUGIN_RESIDENT_ERRORLIST_H

#include "clang-plugin/index/Index.h"
#include "runtime/text/Diagnostic.h"
#include "clang/Basic/Diagnostic.h"

namespace pma {

/// How many errors a parse is to find.
struct ErrorQuota {
  /// No limit, if it is 0.
  uint32_t Enough = 0;
  /// The sorted kinds of errors that do not count, each once.
  std::vector<uint32_t> Known;

  /// Returns true if an error of \p Kind is the last one wanted.
  bool isFilledBy(uint32_t Kind);
};

/// Appends each error, with its first few notes, to a list.
class ErrorList final : public clang::DiagnosticConsumer {
public:
  /// Once \p Quota is filled, it calls \p Stop and takes no more errors.
  ErrorList(std::vector<Diagnostic> &Errors, const FileLocator &Locate,
            ErrorQuota Quota, std::function<void()> Stop)
      : Errors(Errors), Locate(Locate), Quota(std::move(Quota)),
        Stop(std::move(Stop)) {}

  void HandleDiagnostic(clang::DiagnosticsEngine::Level Level,
                        const clang::Diagnostic &D) override;

private:
  uint32_t placeOf(const clang::Diagnostic &D) const;

  std::vector<Diagnostic> &Errors;
  const FileLocator &Locate;
  ErrorQuota Quota;
  std::function<void()> Stop;
  bool IsFull = false;
  /// How many more notes the last error takes.
  unsigned NotesWanted = 0;
};

} // namespace pma

#endif
