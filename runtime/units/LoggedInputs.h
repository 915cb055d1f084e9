//===- LoggedInputs.h - What a carving probe logs ---------------*- C++ -*-===//

#ifndef PMA_RUNTIME_UNITS_LOGGEDINPUTS_H
#define PMA_RUNTIME_UNITS_LOGGEDINPUTS_H

#include "llvm/ADT/StringRef.h"

namespace pma {

/// In the primary edit of a probe, this parts the new text from the declaration
/// of a global that is to start with the value that was seen.
constexpr llvm::StringRef GlobalMark = "__pma_global_";

/// A probe logs this many elements behind a pointer, since it cannot know how
/// many there are. Those past the end are garbage, which the function does not
/// read.
constexpr size_t ElementsPerPointer = 64;

/// This stands before the mark of an input that is logged as the bits of a
/// double.
constexpr llvm::StringRef RealPrefix = "__pma_real";

} // namespace pma

#endif
