//===- Errors.h - Errors that carry only a message --------------*- C++ -*-===//

#ifndef PMA_RUNTIME_SUPPORT_ERRORS_H
#define PMA_RUNTIME_SUPPORT_ERRORS_H

#include "llvm/Support/Error.h"

namespace pma {

inline llvm::Error failure(const llvm::Twine &Message) {
  return llvm::createStringError(llvm::inconvertibleErrorCode(), Message);
}

/// "What: the system's reason".
inline llvm::Error failure(const llvm::Twine &What, std::error_code Reason) {
  return failure(What + ": " + Reason.message());
}

} // namespace pma

#endif
