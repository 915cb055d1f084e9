//===- Dialect.h - What other compilers have and Clang lacks ----*- C++ -*-===//
//
// A library that g++ has preprocessed is written for g++ alone, and new syntax
// reaches other compilers before it reaches the Clang that we parse with.
// Either would leave holes in the AST. So Clang gets a text in which such code
// is respelled in just as many bytes, and a prelude that defines what it is
// respelled to. No offset moves, and so units still fit the real text.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_CLANG_PLUGIN_RESIDENT_DIALECT_DIALECT_H
#define PMA_CLANG_PLUGIN_RESIDENT_DIALECT_DIALECT_H

#include "runtime/text/Program.h"
#include <memory>

namespace clang {
class Sema;
} // namespace clang

namespace pma {

/// Respells \p Text, and returns the prelude that it then needs, if any.
std::string emulateDialect(Program &Text);

/// All that a prelude declares starts with this. An error that mentions it
/// comes from the emulation, and says nothing about the real text.
constexpr llvm::StringRef EmulationMark = "__pma_";

/// Does for \p Prelude what no code can do, before Clang reads it. The result
/// must last as long as the AST does.
std::shared_ptr<void> prepareFor(llvm::StringRef Prelude, clang::Sema &Actions);

} // namespace pma

#endif
