//===- Dependencies.h - What each piece of code keeps alive -----*- C++ -*-===//

#ifndef PMA_CLANG_PLUGIN_INDEX_DEPENDENCIES_H
#define PMA_CLANG_PLUGIN_INDEX_DEPENDENCIES_H

#include "clang-plugin/index/Index.h"
#include "runtime/units/UnitSink.h"

namespace pma {

/// Whether \p D is compiled even if nothing refers to it.
bool isRoot(const clang::Decl *D);

/// Tells \p Sink the roots, needs and uses of the program. Clang has not seen
/// the bytes \p Masks.
void linkDependencies(const Index &Ix, llvm::ArrayRef<Span> Masks,
                      UnitSink &Sink);

} // namespace pma

#endif
