//===- ParserFlags.h - How Clang should read the input ----------*- C++ -*-===//

#ifndef PMA_DRIVER_INPUT_PARSERFLAGS_H
#define PMA_DRIVER_INPUT_PARSERFLAGS_H

#include "driver/input/Workspace.h"
#include "runtime/parser/Protocol.h"

namespace pma {

/// Ways to parse \p Files, likeliest first; none if no file is of the C family.
/// \p Explicit flags win. Otherwise they come from the extensions,
/// compile_commands.json, \p TestText and the environment.
std::vector<std::vector<SourceFile>>
guessReadings(llvm::ArrayRef<InputFile> Files, llvm::StringRef TestText,
              const std::optional<std::string> &Explicit);

} // namespace pma

#endif
