//===- CompileCommand.h - A command of GCC or Clang, in parts ---*- C++ -*-===//

#ifndef PMA_RUNTIME_RECIPE_COMPILECOMMAND_H
#define PMA_RUNTIME_RECIPE_COMPILECOMMAND_H

#include "runtime/recipe/Shell.h"
#include <optional>

namespace pma {

/// The language that \p Path's extension stands for, as `-x` spells it.
llvm::StringRef languageOf(llvm::StringRef Path);

/// Holds nothing that writes a file, and no relative path: it can run anywhere
/// without harm.
struct CompileCommand {
  /// With `-cc1`, and any launcher before it.
  Words Compiler;
  /// Each flag with its value.
  std::vector<Words> Flags;
  /// Such as `-S -o /dev/null`.
  Words Action;
  Words Sources;
  /// Set if the program is no compiler but a tool such as clang-tidy. It takes
  /// these options and the sources, then `--` and the flags, and has no action.
  std::optional<std::vector<Words>> ToolOptions;

  /// Relative paths in \p Command start at \p Folder.
  static CompileCommand parse(llvm::ArrayRef<std::string> Command,
                              llvm::StringRef Folder);

  Words words() const;
  Words flagWords() const;
  bool isTool() const { return ToolOptions.has_value(); }
  bool isCC1() const { return Compiler.back() == "-cc1"; }
  /// The name or path of the compiler itself.
  llvm::StringRef program() const {
    return Compiler[Compiler.size() - 1 - isCC1()];
  }
  bool isCXX() const;
};

/// Whether \p Word is an object file or a library, given by its path.
bool isLinkerInput(llvm::StringRef Word);
bool isPreprocessorFlag(llvm::StringRef Flag);
/// Whether \p Flag changes which programs are valid.
bool isDialectFlag(llvm::StringRef Flag);

} // namespace pma

#endif
