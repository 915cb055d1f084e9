//===- ParsedFile.h - A translation unit with its AST -----------*- C++ -*-===//

#ifndef PMA_CLANG_PLUGIN_RESIDENT_PARSEDFILE_H
#define PMA_CLANG_PLUGIN_RESIDENT_PARSEDFILE_H

#include "clang-plugin/resident/ErrorList.h"
#include "clang-plugin/resident/Warnings.h"
#include "runtime/parser/Protocol.h"

namespace clang {
class CompilerInstance;
class CompilerInvocation;
} // namespace clang

namespace pma {

/// What a command line comes to.
struct ParserSettings {
  /// Null if the driver refuses the line.
  std::shared_ptr<clang::CompilerInvocation> Invocation;
  WarningSilencer Warnings;
};

/// Lets the rest of a program's only file be replaced while it is being parsed.
struct Pause {
  /// The byte after the #include at which Clang pauses.
  size_t At = 0;
  /// The most bytes that the file may come to have.
  size_t Room = 0;
  /// Gives the file's new text, or nothing if the parse is to end.
  std::function<std::optional<llvm::StringRef>()> Resume;
};

class ParsedFile {
public:
  /// Runs Clang with \p Settings. It reads \p Source in the place of \p Files,
  /// and \p Definitions and the files at the places \p Imports before them.
  /// It gives up once \p Quota is filled.
  ParsedFile(ParserSettings &Settings, llvm::ArrayRef<SourceFile> Files,
             Program Source, llvm::StringRef Definitions,
             llvm::ArrayRef<size_t> Imports, ErrorQuota Quota,
             Pause Break = {});
  ParsedFile(const ParsedFile &) = delete;
  ParsedFile &operator=(const ParsedFile &) = delete;
  ~ParsedFile();

  bool isOf(const ParserSettings &Other, const Program &OtherText,
            llvm::StringRef OtherPrelude) const {
    return &Settings == &Other && Text == OtherText && Prelude == OtherPrelude;
  }
  /// Null if Clang gave up before the end of the file.
  clang::ASTContext *context() const { return Context; }
  bool hasEnoughErrors() const { return HasEnoughErrors; }
  const FileLocator &locator() const { return Locate; }
  llvm::ArrayRef<Diagnostic> errors() const { return Errors; }
  /// The bytes that the AST takes.
  size_t memory() const;

private:
  class Action;
  class IncludeWatcher;

  void pause();
  void stop();

  const ParserSettings &Settings;
  Program Text;
  std::string Prelude;
  Pause Break;
  /// The bytes of Text that are not padding for a pause.
  uint32_t Size;
  FileLocator Locate;
  std::vector<Diagnostic> Errors;
  std::unique_ptr<clang::CompilerInstance> Compiler;
  std::unique_ptr<Action> Parsing;
  std::shared_ptr<void> ForeignTypes;
  clang::ASTContext *Context = nullptr;
  bool HasEnoughErrors = false;
};

} // namespace pma

#endif
