//===- OwnCode.h - Preprocessed code without system headers -----*- C++ -*-===//

#ifndef PMA_DRIVER_INPUT_OWNCODE_H
#define PMA_DRIVER_INPUT_OWNCODE_H

#include "llvm/ADT/StringRef.h"
#include <string>

namespace pma {

/// \p Text, as `-E -dI` prints it, with only the user's own code. The system
/// headers that this code includes become #include lines at its start, so that
/// every compiler can read its own, and precompile them. With `-dD` too, the
/// macros stay by which the user chooses features of those headers.
std::string withSystemIncludes(llvm::StringRef Text,
                               bool KeepsLineMarkers = false);
/// Whether the macro \p Name is one of those.
bool isFeatureMacro(llvm::StringRef Name);
/// \p Text without its line markers and its blank lines.
std::string withoutLineMarkers(llvm::StringRef Text);

} // namespace pma

#endif
