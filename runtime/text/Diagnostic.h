//===- Diagnostic.h - What a compiler says about a program ------*- C++ -*-===//

#ifndef PMA_RUNTIME_TEXT_DIAGNOSTIC_H
#define PMA_RUNTIME_TEXT_DIAGNOSTIC_H

#include "runtime/text/Program.h"

namespace pma {

constexpr uint32_t NoOffset = ~uint32_t(0);

/// An error or a warning, together with its notes.
struct Diagnostic {
  /// Clang's number for it; 0 if it was read from a test's output.
  uint32_t Kind = 0;
  bool IsError = true;
  /// The byte that it points at, or NoOffset.
  uint32_t Place = NoOffset;
  std::string Message;
  /// The bytes that its notes point at, and their text.
  std::vector<uint32_t> NotePlaces;
  std::string Notes;
  /// If the place lies in inlined code, the call in the function that was being
  /// compiled; else NoOffset.
  uint32_t InlinedAt = NoOffset;

  /// Replaces each of its places.
  void move(llvm::function_ref<uint32_t(uint32_t)> NewPlace) {
    for (uint32_t *Single : {&Place, &InlinedAt})
      if (*Single != NoOffset)
        *Single = NewPlace(*Single);
    for (uint32_t &Note : NotePlaces)
      Note = NewPlace(Note);
  }
};

template <typename IO> void fields(IO &Visit, Diagnostic &D) {
  Visit(D.Kind, D.IsError, D.Place, D.Message, D.NotePlaces, D.Notes,
        D.InlinedAt);
}

/// The diagnostics about \p P in the \p Output of GCC, Clang, a linker or a
/// sanitizer; that of a crash first. \p Paths names the files of \p P.
std::vector<Diagnostic> readDiagnostics(llvm::StringRef Output,
                                        const Program &P,
                                        llvm::ArrayRef<std::string> Paths);

} // namespace pma

#endif
