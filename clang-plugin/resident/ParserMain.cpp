//===- ParserMain.cpp - pma-parser, Clang as a resident helper ------------===//
//
// Answers ParseRequests until its input ends. Staying alive saves the start of
// a process, which takes far longer than parsing a small file.
//
//===----------------------------------------------------------------------===//

#include "clang-plugin/Units.h"
#include "clang-plugin/resident/Crash.h"
#include "clang-plugin/resident/ErrorList.h"
#include "clang-plugin/resident/GNUBuiltins.h"
#include "clang-plugin/resident/Warnings.h"
#include "compat/Frontend.h"
#include "runtime/parser/Protocol.h"
#include "runtime/support/Clock.h"
#include "clang/AST/ASTConsumer.h"
#include "clang/Frontend/FrontendAction.h"

#include "clang/Lex/PreprocessorOptions.h"
#include <csignal>
#include <malloc.h>
#include <map>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

using namespace clang;
using namespace pma;

namespace {

using Callback = llvm::function_ref<void(ASTContext &)>;

class CallbackAction final : public ASTFrontendAction {
public:
  explicit CallbackAction(Callback Parsed) : Parsed(Parsed) {}

private:
  struct Consumer final : ASTConsumer {
    explicit Consumer(Callback Parsed) : Parsed(Parsed) {}
    void HandleTranslationUnit(ASTContext &Ctx) override { Parsed(Ctx); }
    Callback Parsed;
  };
  std::unique_ptr<ASTConsumer> CreateASTConsumer(CompilerInstance &,
                                                 StringRef) override {
    return std::make_unique<Consumer>(Parsed);
  }
  Callback Parsed;
};

class Server {
public:
  ParseReply answer(const ParseRequest &Request) {
    Program Text;
    for (const std::string &File : Request.Contents)
      Text.addFile(File);
    Program Visible = Text;
    for (Span Mask : Request.Masks)
      Visible.overwrite(Mask, "");
    Prelude = emulateGNUBuiltins(Visible);
    std::optional<Tokens> Toks;
    std::optional<UnitSink> Sink;
    if (Request.Passes.any())
      Sink.emplace(Toks.emplace(Text));

    ParseReply Reply;
    for (const SourceFile &File : Request.Files) {
      if (File.Flags.empty())
        continue;
      auto Collect = [&](ASTContext &Ctx, const FileLocator &Locate) {
        CrashScope::leave(Sink ? &*Sink : nullptr);
        if (Toks && Sink)
          collectUnits(Ctx, *Toks, Locate, Request.Passes, *Sink,
                       Request.Masks);
      };
      Reply.Parsed =
          parse(File, Request.Files, Visible, Reply.Diagnostics, Collect);
      if (!Reply.Parsed)
        return Reply;
    }
    for (const pma::Diagnostic &Error : Reply.Diagnostics)
      Reply.Errors.push_back(Error.Kind);
    llvm::sort(Reply.Errors);
    if (Toks && Sink) {
      // What crashes Clang is most likely the bug.
      for (Span Mask : Request.Masks)
        Sink->root(Toks->at(Mask.Begin));
      Reply.Units = std::move(*Sink).finish();
    }
    return Reply;
  }

private:
  /// What a command line comes to. Running the driver is slow, so it is kept.
  struct Settings {
    /// Null if the driver refuses the line.
    std::shared_ptr<CompilerInvocation> Invocation;
    WarningSilencer Warnings;
  };

  Settings &settingsFor(const SourceFile &File) {
    std::vector<std::string> Line{PMA_CLANG_PATH, "-fsyntax-only",
                                  "-ferror-limit=0", "-fno-spell-checking",
                                  "-fno-caret-diagnostics"};
    // Clang would not look into these, but GCC needs their bodies.
    for (const char *Name : {"addressof", "__addressof", "as_const", "forward",
                             "forward_like", "move", "move_if_noexcept"})
      Line.push_back(std::string("-fno-builtin-std-") + Name);
    llvm::append_range(Line, File.Flags);
    Line.push_back(File.Path);
    auto [Entry, IsNew] = KnownSettings.try_emplace(Line);
    if (IsNew) {
      std::vector<const char *> Words;
      for (const std::string &Word : Line)
        Words.push_back(Word.c_str());
      if (auto Invocation = compat::invocationOf(Words)) {
        dropUnknownWarnings(Invocation->getDiagnosticOpts());
        Entry->second.Invocation = std::move(Invocation);
      }
    }
    return Entry->second;
  }

  bool
  parse(const SourceFile &Main, ArrayRef<SourceFile> Files, const Program &Text,
        std::vector<pma::Diagnostic> &Errors,
        llvm::function_ref<void(ASTContext &, const FileLocator &)> Collect) {
    Settings &Kept = settingsFor(Main);
    if (!Kept.Invocation)
      return false;
    auto Invocation = std::make_shared<CompilerInvocation>(*Kept.Invocation);
    Invocation->getFrontendOpts().DisableFree = false;
    for (auto [I, File] : enumerate(Files))
      Invocation->getPreprocessorOpts().addRemappedFile(
          File.Path,
          llvm::MemoryBuffer::getMemBuffer(Text.file(I), File.Path).release());
    if (!Prelude.empty() && Invocation->getLangOpts().CPlusPlus) {
      constexpr const char *Name = "/pma/prelude.h";
      Invocation->getPreprocessorOpts().Includes.emplace_back(Name);
      Invocation->getPreprocessorOpts().addRemappedFile(
          Name, llvm::MemoryBuffer::getMemBuffer(Prelude, Name).release());
    }
    auto Instance = compat::makeCompiler(std::move(Invocation));
    CompilerInstance &Compiler = *Instance;
    FileLocator Locate = [&](FileID File) -> std::optional<uint32_t> {
      const char *Start = Compiler.getSourceManager()
                              .getBufferDataIfLoaded(File)
                              .value_or("")
                              .data();
      for (Span Bytes : Text.files())
        if (Start == Text.text().data() + Bytes.Begin)
          return Bytes.Begin;
      return std::nullopt;
    };
    Compiler.createDiagnostics(new ErrorList(Errors, Locate));
    // A missing header must not hide the errors after it.
    Compiler.getDiagnostics().setFatalsAsError(true);
    Kept.Warnings.silence(Compiler.getDiagnostics());

    bool Finished = false;
    auto Parsed = [&](ASTContext &Ctx) {
      Collect(Ctx, Locate);
      Finished = true;
    };
    CallbackAction Action(Parsed);
    CrashScope Scope(Compiler, Locate);
    Compiler.ExecuteAction(Action);
    return Finished;
  }

  std::map<std::vector<std::string>, Settings> KnownSettings;
  StringRef Prelude;
};

} // namespace

int main() {
  constexpr rlim_t MaxMemory = rlim_t(6) << 30;
  constexpr int KeptMemory = 32 << 20;
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  const rlimit Memory{MaxMemory, MaxMemory}, NoCore{0, 0};
  setrlimit(RLIMIT_DATA, &Memory);
  setrlimit(RLIMIT_CORE, &NoCore);
  // Handing memory back after each small parse costs more than the parse.
  mallopt(M_TRIM_THRESHOLD, KeptMemory);
  mallopt(M_MMAP_THRESHOLD, KeptMemory);
  reportCrashes();
  Server S;
  for (ParseRequest Request; receiveMessage(STDIN_FILENO, Request);) {
    alarm(Request.Seconds);
    ParseReply Reply = S.answer(Request);
    alarm(0);
    Reply.PeakMemory = peakMemory();
    if (!sendMessage(STDOUT_FILENO, Reply))
      break;
  }
  return 0;
}
