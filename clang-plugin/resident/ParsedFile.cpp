#include "clang-plugin/resident/ParsedFile.h"
#include "clang-plugin/resident/CUDAHeader.h"
#include "clang-plugin/resident/Crash.h"
#include "clang-plugin/resident/dialect/Dialect.h"
#include "compat/Frontend.h"
#include "clang/Frontend/FrontendAction.h"
#include "clang/Lex/HeaderSearchOptions.h"
#include "clang/Lex/Preprocessor.h"
#include "clang/Lex/PreprocessorOptions.h"
#include "clang/Sema/Sema.h"
#include "clang/Sema/SemaConsumer.h"

using namespace clang;
using namespace pma;

/// Notices when Clang is back in the main file, at the place of the pause.
class ParsedFile::IncludeWatcher final : public PPCallbacks {
public:
  explicit IncludeWatcher(ParsedFile &File) : File(File) {}

  void FileChanged(SourceLocation Place, FileChangeReason Reason,
                   SrcMgr::CharacteristicKind, FileID) override {
    const SourceManager &Sources = File.Compiler->getSourceManager();
    if (File.Break.Resume && Reason == ExitFile && Place.isValid() &&
        Sources.getDecomposedLoc(Place) ==
            std::pair(Sources.getMainFileID(), unsigned(File.Break.At)))
      File.pause();
  }
  /// A header that has been read before is not entered again.
  void FileSkipped(const FileEntryRef &, const Token &,
                   SrcMgr::CharacteristicKind) override {
    if (auto *Current = static_cast<Lexer *>(
            File.Compiler->getPreprocessor().getCurrentFileLexer()))
      FileChanged(Current->getSourceLocation(), ExitFile, {}, {});
  }

private:
  ParsedFile &File;
};

/// Only parses, and keeps Clang's state for as long as it lives.
class ParsedFile::Action final : public ASTFrontendAction {
public:
  explicit Action(ParsedFile &File) : File(File) {}
  Action(const Action &) = delete;
  Action &operator=(const Action &) = delete;
  ~Action() override {
    if (HasEnded)
      ASTFrontendAction::EndSourceFile();
  }

private:
  struct Consumer final : SemaConsumer {
    explicit Consumer(ParsedFile &File) : File(File) {}
    void InitializeSema(Sema &S) override {
      File.ForeignTypes = prepareFor(File.Prelude, S);
    }
    void HandleTranslationUnit(ASTContext &Ctx) override {
      File.Context = &Ctx;
    }
    ParsedFile &File;
  };
  std::unique_ptr<ASTConsumer> CreateASTConsumer(CompilerInstance &Compiler,
                                                 StringRef) override {
    if (File.Break.Resume)
      Compiler.getPreprocessor().addPPCallbacks(
          std::make_unique<IncludeWatcher>(File));
    return std::make_unique<Consumer>(File);
  }
  void EndSourceFile() override { HasEnded = true; }

  ParsedFile &File;
  bool HasEnded = false;
};

ParsedFile::ParsedFile(ParserSettings &Settings, ArrayRef<SourceFile> Files,
                       Program Source, StringRef Definitions,
                       ArrayRef<size_t> Imports, ErrorQuota Quota, Pause Given)
    : Settings(Settings), Text(std::move(Source)), Prelude(Definitions),
      Break(std::move(Given)), Size(Text.text().size()),
      Parsing(std::make_unique<Action>(*this)) {
  if (!Settings.Invocation)
    return;
  if (Break.Resume)
    Text = Program(Text.file(0).str().append(Break.Room - Text.bytes(), ' '));
  auto Invocation = std::make_shared<CompilerInvocation>(*Settings.Invocation);
  Invocation->getFrontendOpts().DisableFree = false;
  PreprocessorOptions &Options = Invocation->getPreprocessorOpts();
  // To look for the folders of headers takes a quarter of a small parse.
  if (Options.Includes.empty() && Options.MacroIncludes.empty() &&
      !Text.text().contains("include") && !Text.text().contains("import"))
    Invocation->getHeaderSearchOpts().UserEntries.clear();
  auto Provide = [&](StringRef Path, StringRef Contents) {
    Options.addRemappedFile(
        Path, llvm::MemoryBuffer::getMemBuffer(Contents, Path).release());
  };
  for (auto [I, File] : enumerate(Files))
    Provide(File.Path, Text.file(I));
  if (!Prelude.empty())
    Provide(Options.Includes.emplace_back("/pma/prelude.h"), Prelude);
  if (is_contained(Options.Includes, CUDAHeaderPath))
    Provide(CUDAHeaderPath, CUDAHeader);
  for (size_t I : Imports)
    Options.Includes.push_back(Files[I].Path);

  Compiler = compat::makeCompiler(std::move(Invocation));
  Locate = [this](FileID File) -> std::optional<uint32_t> {
    const char *Start = Compiler->getSourceManager()
                            .getBufferDataIfLoaded(File)
                            .value_or("")
                            .data();
    for (Span Bytes : Text.files())
      if (Start == Text.text().data() + Bytes.Begin)
        return Bytes.Begin;
    return std::nullopt;
  };
  compat::createDiagnostics(
      *Compiler,
      new ErrorList(Errors, Locate, std::move(Quota), [this] { stop(); }));
  // A missing header must not hide the errors after it.
  Compiler->getDiagnostics().setFatalsAsError(true);
  Settings.Warnings.silence(Compiler->getDiagnostics());
  CrashScope Scope(*Compiler, Locate);
  Compiler->ExecuteAction(*Parsing);
  // An error at the end of the file lies behind the padding.
  for (Diagnostic &Error : Errors)
    Error.move([&](uint32_t Place) { return std::min(Place, Size - 1); });
}

void ParsedFile::pause() {
  const std::optional<StringRef> Next = std::exchange(Break.Resume, nullptr)();
  Text.overwrite({uint32_t(Break.At), uint32_t(Break.Room)},
                 Next.value_or("").substr(Break.At));
  if (!Next)
    return stop();
  Size = Next->size() + 1;
  // Clang may have counted the lines of the old text.
  const SourceManager &Sources = Compiler->getSourceManager();
  Sources.getSLocEntry(Sources.getMainFileID())
      .getFile()
      .getContentCache()
      .SourceLineCache = {};
}

/// Clang has no way to be stopped in the middle of a declaration. So its file
/// ends here, and nothing more is instantiated.
void ParsedFile::stop() {
  HasEnoughErrors = true;
  if (!Compiler->hasSema())
    return;
  Compiler->getLangOpts().InstantiationDepth = 0;
  Compiler->getSema().PendingInstantiations.clear();
  if (auto *File = static_cast<Lexer *>(
          Compiler->getPreprocessor().getCurrentFileLexer()))
    File->seek(File->getBuffer().size(), /*IsAtStartOfLine=*/false);
}

ParsedFile::~ParsedFile() = default;

size_t ParsedFile::memory() const {
  return Context ? Context->getASTAllocatedMemory() : 0;
}
