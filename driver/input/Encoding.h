//===- Encoding.h - --to-utf8 -----------------------------------*- C++ -*-===//

#ifndef PMA_DRIVER_INPUT_ENCODING_H
#define PMA_DRIVER_INPUT_ENCODING_H

#include "llvm/Support/Error.h"

namespace pma {

/// Rewrites a file that is UTF-16 with a byte-order mark, or else not UTF-8 and
/// so taken for Latin-1. Its bytes are backed up first.
llvm::Error convertToUTF8(const std::string &Path);

} // namespace pma

#endif
