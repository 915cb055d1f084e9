//===- Units.h - From a translation unit to its units -----------*- C++ -*-===//

#ifndef PMA_CLANG_PLUGIN_UNITS_H
#define PMA_CLANG_PLUGIN_UNITS_H

#include "clang-plugin/index/ExternalSymbols.h"
#include "runtime/units/UnitSink.h"

namespace pma {

/// Runs the AST \p Passes. Translation units that share files may share a sink.
/// \p Masks are the bytes that were hidden from Clang. If there are \p Symbols,
/// the translation unit's are added to them.
void collectUnits(clang::ASTContext &Ctx, const Tokens &Toks,
                  FileLocator Locate, PassSet Passes, UnitSink &Sink,
                  llvm::ArrayRef<Span> Masks = {},
                  ExternalSymbols *Symbols = nullptr);

} // namespace pma

#endif
