//===- JSON.h - llvm::json for text that users wrote ------------*- C++ -*-===//

#ifndef PMA_RUNTIME_SUPPORT_JSON_H
#define PMA_RUNTIME_SUPPORT_JSON_H

#include "llvm/Support/JSON.h"

namespace pma {

/// A JSON string from any bytes; llvm::json insists on UTF-8.
inline llvm::json::Value jsonText(llvm::StringRef Bytes) {
  return llvm::json::isUTF8(Bytes) ? Bytes.str() : llvm::json::fixUTF8(Bytes);
}

/// Accepts a byte-order mark, and refuses nesting that would overflow the
/// stack of LLVM's parser.
llvm::Expected<llvm::json::Value> parseJSON(llvm::StringRef Text);
/// The same for an object that we have stored, whose `version` must be \p
/// Known.
llvm::Expected<llvm::json::Value> parseStoredJSON(llvm::StringRef Text,
                                                  int Known);

} // namespace pma

#endif
