//===- ParserFlags.h - How Clang should read the input ----------*- C++ -*-===//

#ifndef PMA_DRIVER_INPUT_PARSERFLAGS_H
#define PMA_DRIVER_INPUT_PARSERFLAGS_H

#include "driver/input/Workspace.h"
#include "runtime/parser/FrontEnd.h"

namespace pma {

/// Ways to parse \p Files, likeliest first; none if no file is of the C family.
/// \p Explicit flags win. Otherwise they come from the extensions,
/// compile_commands.json, \p TestText, the compiler that it names, and the
/// environment.
std::vector<WayToParse>
guessReadings(llvm::ArrayRef<InputFile> Files, llvm::StringRef TestText,
              const std::optional<std::string> &Explicit);

} // namespace pma

#endif
