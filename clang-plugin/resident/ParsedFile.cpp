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
  std::unique_ptr<ASTConsumer> CreateASTConsumer(CompilerInstance &,
                                                 StringRef) override {
    return std::make_unique<Consumer>(File);
  }
  void EndSourceFile() override { HasEnded = true; }

  ParsedFile &File;
  bool HasEnded = false;
};

ParsedFile::ParsedFile(ParserSettings &Settings, ArrayRef<SourceFile> Files,
                       Program Source, StringRef Definitions,
                       ArrayRef<size_t> Imports, ErrorQuota Quota)
    : Settings(Settings), Text(std::move(Source)), Prelude(Definitions),
      Parsing(std::make_unique<Action>(*this)) {
  if (!Settings.Invocation)
    return;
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
