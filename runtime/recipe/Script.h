//===- Script.h - What all generated scripts share --------------*- C++ -*-===//

#ifndef PMA_RUNTIME_RECIPE_SCRIPT_H
#define PMA_RUNTIME_RECIPE_SCRIPT_H

#include "llvm/ADT/StringRef.h"
#include <string>

namespace pma {

/// Every file that we generate says this, but for a result.
constexpr llvm::StringRef GeneratedMark = "Written by pma-reduce";

/// A test that runs \p Commands, which may call the shell functions in
/// \p Definitions.
std::string testScript(llvm::StringRef Commands,
                       llvm::StringRef Definitions = "");

} // namespace pma

#endif
