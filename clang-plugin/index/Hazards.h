//===- Hazards.h - Edits that make a program's run erratic ------*- C++ -*-===//

#ifndef PMA_CLANG_PLUGIN_INDEX_HAZARDS_H
#define PMA_CLANG_PLUGIN_INDEX_HAZARDS_H

#include "clang-plugin/index/Index.h"
#include "runtime/units/UnitSink.h"

namespace pma {

/// Tells \p Sink the code that ends loops, and that sets locals before they are
/// read.
void markHazards(const Index &Ix, UnitSink &Sink);

} // namespace pma

#endif
