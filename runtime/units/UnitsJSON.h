//===- UnitsJSON.h - The units file, see docs/formats.md --------*- C++ -*-===//

#ifndef PMA_RUNTIME_UNITS_UNITSJSON_H
#define PMA_RUNTIME_UNITS_UNITSJSON_H

#include "runtime/units/Unit.h"
#include "llvm/Support/Error.h"

namespace pma {

/// \p P holds the one file, called \p Name, that the units edit.
void writeUnits(llvm::raw_ostream &OS, llvm::StringRef Name, const Program &P,
                llvm::ArrayRef<Unit> Units);

/// Reads the units of whichever file of \p P they were made from. Whatever the
/// text, the units returned are in range and their parents form a forest.
llvm::Expected<UnitList> readUnits(llvm::StringRef JSON, const Program &P);

} // namespace pma

#endif
