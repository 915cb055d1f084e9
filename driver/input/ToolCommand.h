//===- ToolCommand.h - Commands of Clang's tools ----------------*- C++ -*-===//

#ifndef PMA_DRIVER_INPUT_TOOLCOMMAND_H
#define PMA_DRIVER_INPUT_TOOLCOMMAND_H

#include "runtime/recipe/GivenCommand.h"
#include "llvm/Support/Error.h"

namespace pma {

/// Whether \p Command runs a tool such as clang-tidy: one of Clang's own, or
/// any program but a compiler that is given `FILE -- FLAGS`.
bool runsTool(const Words &Command, llvm::StringRef Folder);
/// What such a command stands for. Its flags are those after `--`, or else
/// those of each entry in the database that the tool would find. Options that
/// change or write files are left out.
llvm::Expected<std::vector<GivenCommand>> readToolCommand(const Words &Command,
                                                          std::string Folder);

/// The nearest file \p Name in the folder of \p Path, or in one around that.
std::optional<std::string> fileAbove(llvm::StringRef Path,
                                     llvm::StringRef Name);
/// Whether \p Option, of a tool, is called \p Name after its one or two dashes.
bool isOption(const Words &Option, llvm::StringRef Name);

} // namespace pma

#endif
