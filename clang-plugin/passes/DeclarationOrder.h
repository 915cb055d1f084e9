//===- DeclarationOrder.h - Keeps names declared before use -----*- C++ -*-===//
//
// A template may depend on what is declared after it. Once its argument or its
// callee is written into it, it has to move below those.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_CLANG_PLUGIN_PASSES_DECLARATIONORDER_H
#define PMA_CLANG_PLUGIN_PASSES_DECLARATIONORDER_H

#include "runtime/units/UnitSink.h"
#include "llvm/ADT/StringMap.h"

namespace pma {

class DeclarationOrder {
public:
  explicit DeclarationOrder(const Tokens &Toks);

  /// \p R; and if it writes a name into a declaration above that name's own,
  /// moves that declaration down, with those that use it.
  Rewrite keep(Rewrite R) const;

private:
  size_t lastNeededBy(llvm::StringRef Code) const;
  bool mentions(size_t User, size_t Used) const;

  const Tokens &Toks;
  /// The declarations of the file's own scope; none in a large file.
  std::vector<Span> Declarations;
  /// The first of them to introduce each name.
  llvm::StringMap<size_t> Introducers;
};

} // namespace pma

#endif
