//===- Modules.h - C++20 modules, read as headers ---------------*- C++ -*-===//
//
// A rewrite must see a declaration and all its uses in one AST. So the syntax
// of modules is hidden from Clang, and a file includes those of the program
// that it imports.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_CLANG_PLUGIN_RESIDENT_MODULES_H
#define PMA_CLANG_PLUGIN_RESIDENT_MODULES_H

#include "runtime/text/Program.h"

namespace pma {

class Modules {
public:
  /// Overwrites with spaces what \p P says of its own modules.
  explicit Modules(Program &P);

  /// The files that \p File imports, directly or not, each after its own.
  std::vector<size_t> importsOf(size_t File) const;
  /// Whether \p File is read as a part of another.
  bool isImported(size_t File) const;
  /// The bytes of what was hidden and is more than a keyword.
  llvm::ArrayRef<Span> hidden() const { return Hidden; }

private:
  /// For each file, those that it names.
  std::vector<std::vector<size_t>> Imports;
  std::vector<Span> Hidden;
};

} // namespace pma

#endif
