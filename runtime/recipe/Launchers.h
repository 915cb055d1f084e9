//===- Launchers.h - What stands before a compiler --------------*- C++ -*-===//

#ifndef PMA_RUNTIME_RECIPE_LAUNCHERS_H
#define PMA_RUNTIME_RECIPE_LAUNCHERS_H

#include "runtime/recipe/Shell.h"

namespace pma {

/// Takes all words up to the first flag off \p Command, and returns those that
/// bear on the compile: the settings of `env`, the compiler and `-cc1`. A `cd`
/// among them changes \p Folder.
Words takeCompiler(llvm::ArrayRef<std::string> &Command, std::string &Folder);

/// Words to put before a command, so that it runs in \p Folder, yet finds its
/// sources and leaves its output in the current one.
Words launcherIn(llvm::StringRef Folder);

/// Whether \p Command starts with such words.
bool startsInFolder(llvm::ArrayRef<std::string> Command);

bool isShell(llvm::StringRef Program);
/// Whether \p Path is a link to ccache or its like, under a compiler's name.
bool isMask(llvm::StringRef Path);
/// \p Program, or if that is such a link, the compiler that it stands for.
std::string unmasked(llvm::StringRef Program);

} // namespace pma

#endif
