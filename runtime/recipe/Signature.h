//===- Signature.h - What tells one crash from another ----------*- C++ -*-===//

#ifndef PMA_RUNTIME_RECIPE_SIGNATURE_H
#define PMA_RUNTIME_RECIPE_SIGNATURE_H

#include "runtime/recipe/Shell.h"

namespace pma {

/// Pieces of a compiler's output that the same crash prints again, whatever the
/// program's names and line numbers, and the addresses. None holds a line end.
using Signature = Words;

/// From the output of GCC or Clang, run without a symbolizer. Empty if that
/// shows no crash.
Signature signatureOf(llvm::StringRef Output);

/// Whether the output says that the compiler was optimizing or generating code.
bool namesBackEnd(llvm::StringRef Output);

/// The pass in which the output says that the compiler crashed, if it does.
std::string runningPass(llvm::StringRef Output);

/// For people: demangled, and joined by \p Separator.
std::string describeSignature(const Signature &Pieces,
                              llvm::StringRef Separator);

bool shows(llvm::StringRef Output, const Signature &Pieces);

/// Whether two versions of a compiler, which print \p A and \p B, crash alike.
bool isSameCrash(const Signature &A, const Signature &B);

/// Adds the first stretches of \p Message that hold no name and no number.
void addWording(llvm::StringRef Message, Signature &Pieces);

} // namespace pma

#endif
