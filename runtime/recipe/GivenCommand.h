//===- GivenCommand.h - A command as a build gave it ------------*- C++ -*-===//

#ifndef PMA_RUNTIME_RECIPE_GIVENCOMMAND_H
#define PMA_RUNTIME_RECIPE_GIVENCOMMAND_H

#include "runtime/recipe/CompileCommand.h"

namespace pma {

struct GivenCommand {
  /// Relative paths in \p Command start at \p Folder.
  static GivenCommand parse(llvm::ArrayRef<std::string> Command,
                            llvm::StringRef Folder);

  /// Where it runs.
  std::string Folder;
  /// The form that runs anywhere, and writes nothing.
  CompileCommand Portable;
  /// The flags that this form lacks because they write files. Where one names
  /// its file, that is now /dev/null.
  std::vector<Words> Writers;
  /// The same with its paths as they were spelled, to run in Folder.
  CompileCommand Verbatim;
  /// `-c`, `-S`, `-E` or `-fsyntax-only`. Empty if it links, or is `-cc1`.
  std::string Stage;
  /// The value of `-o`, if it has one.
  std::string Output;
  /// Its flags are Microsoft's, so the members above mean little.
  bool IsClangCL = false;
  /// All words after the compiler.
  Words Original;
};

/// What a command's sources hold in the place of the standard input.
constexpr llvm::StringRef StandardInput = "-";

/// The option of \p Flag, also behind `-Xclang`.
llvm::StringRef nameOf(const Words &Flag);
/// Whether \p Flag tells Clang's front end what to make, as `-emit-obj` does.
bool isActionFlag(const Words &Flag);

/// Whom a flag belongs to.
enum class FlagOwner : uint8_t {
  /// It says what to do with the code, so another compiler should get it too.
  Case,
  /// It says where the compiler's own parts are, as -B does.
  Installation,
  /// It loads or steers a plugin, which fits only one compiler.
  Plugin
};
FlagOwner ownerOf(const Words &Flag);
/// \p Command without the flags that belong to its installation.
CompileCommand withoutInstallation(CompileCommand Command);

} // namespace pma

#endif
