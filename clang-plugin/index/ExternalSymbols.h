//===- ExternalSymbols.h - Links from one source to another -----*- C++ -*-===//

#ifndef PMA_CLANG_PLUGIN_INDEX_EXTERNALSYMBOLS_H
#define PMA_CLANG_PLUGIN_INDEX_EXTERNALSYMBOLS_H

#include "clang-plugin/index/Index.h"
#include "runtime/units/UnitSink.h"
#include "llvm/ADT/StringMap.h"

namespace pma {

/// Does for the sources of a program what the linker does for their objects.
/// Symbols are known by their qualified names, so overloads count as one.
class ExternalSymbols {
public:
  /// Notes the functions and variables that one source defines for the others,
  /// and those that it uses without defining them.
  void add(const Index &Ix);
  /// Makes each such use keep the definitions alive.
  void link(UnitSink &Sink) const;

private:
  struct Symbol {
    std::vector<TokenIndex> Uses, Definitions;
  };
  llvm::StringMap<Symbol> ByName;
};

} // namespace pma

#endif
