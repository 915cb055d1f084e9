//===- Cells.h - The numbers that an object consists of ---------*- C++ -*-===//

#ifndef PMA_CLANG_PLUGIN_PASSES_PROBES_CELLS_H
#define PMA_CLANG_PLUGIN_PASSES_PROBES_CELLS_H

#include "clang-plugin/passes/Pass.h"

namespace pma {

/// One number in an object.
struct Cell {
  /// What leads to it from the object's name, such as `[2].weight`. It is empty
  /// if the object is that number.
  std::string Path;
  clang::QualType Type;
};

/// Whether a probe can log a value of \p Type.
bool fitsProbe(const Index &Ix, clang::QualType Type);
/// All of an object of \p Type: a number, or arrays and plain structs of them.
/// There are none if it holds anything else, or too many to write out.
std::vector<Cell> cellsOf(const Index &Ix, clang::QualType Type);

} // namespace pma

#endif
