//===- Chisel.h - What only CHISEL does -------------------------*- C++ -*-===//

#ifndef PMA_DRIVER_DIALECTS_CHISEL_H
#define PMA_DRIVER_DIALECTS_CHISEL_H

#include "driver/options/Config.h"

namespace pma {

/// Tests candidates in the place of the real files, and leaves the results in
/// FILE.chisel.c.
llvm::Error reduceInPlace(Config C);

/// Runs the build in C.Files, and puts there the C sources that it compiles.
llvm::Error captureBuild(Config &C);

/// `--stat`.
llvm::Error printCounts(llvm::raw_ostream &OS, const Config &C,
                        llvm::ArrayRef<std::string> Files);

/// `--xref`: a page that shows what each FILE.chisel.c lacks.
llvm::Error writeCrossReference(const Config &C);

} // namespace pma

#endif
