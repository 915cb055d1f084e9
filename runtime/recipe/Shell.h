//===- Shell.h - Words in and out of shell commands -------------*- C++ -*-===//

#ifndef PMA_RUNTIME_RECIPE_SHELL_H
#define PMA_RUNTIME_RECIPE_SHELL_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringRef.h"
#include <string>
#include <vector>

namespace pma {

using Words = std::vector<std::string>;

/// \p Text as one word that any POSIX shell takes literally.
std::string quote(llvm::StringRef Text);
std::string quoteAll(llvm::ArrayRef<std::string> Command);
/// Undoes quotes and backslashes as a shell does, but expands nothing.
Words splitWords(llvm::StringRef Command);

} // namespace pma

#endif
