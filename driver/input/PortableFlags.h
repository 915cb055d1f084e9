//===- PortableFlags.h - Flags that GCC and Clang both take -----*- C++ -*-===//

#ifndef PMA_DRIVER_INPUT_PORTABLEFLAGS_H
#define PMA_DRIVER_INPUT_PORTABLEFLAGS_H

#include "llvm/ADT/StringRef.h"

namespace pma {

/// Whether \p Flag bears on the target, the ABI, the language or the libraries,
/// and means the same to GCC and Clang.
bool isPortableFlag(llvm::StringRef Flag);

} // namespace pma

#endif
