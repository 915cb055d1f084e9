#include "clang-plugin/resident/Server.h"
#include "clang-plugin/Units.h"
#include "clang-plugin/resident/Crash.h"
#include "clang-plugin/resident/Modules.h"
#include "clang-plugin/resident/dialect/Dialect.h"
#include "compat/Frontend.h"
#include "runtime/support/Clock.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include <unistd.h>

using namespace clang;
using namespace pma;

std::optional<Query> Query::receive(int Input) {
  Query Q;
  if (!receiveMessage(Input, Q.Request))
    return std::nullopt;
  for (const std::string &File : std::exchange(Q.Request.Contents, {}))
    Q.Text.addFile(File);
  Q.Visible = Q.Text;
  for (Span Mask : Q.Request.Masks)
    Q.Visible.overwrite(Mask, "");
  Q.Prelude = emulateDialect(Q.Visible);
  return Q;
}

void Server::answer(const Query &Q, const ParsedFile *Given) {
  alarm(Q.Request.Seconds);
  ParseReply Reply = replyTo(Q, Given);
  alarm(0);
  dropOldParses();
  Reply.PeakMemory = peakMemory();
  // If the reducer has gone, the next request will not come either.
  sendMessage(STDOUT_FILENO, Reply);
}

ParseReply Server::replyTo(const Query &Q, const ParsedFile *Given) {
  const ParseRequest &Request = Q.Request;
  Program Visible = Q.Visible;
  Modules Linked(Visible);
  std::optional<Tokens> Toks;
  std::optional<UnitSink> Sink;
  if (Request.Passes.any())
    Sink.emplace(Toks.emplace(Q.Text));

  ParseReply Reply;
  ExternalSymbols Symbols;
  for (auto [I, File] : llvm::enumerate(Request.Files)) {
    if (File.Flags.empty() || Linked.isImported(I))
      continue;
    const ParsedFile &Parsed =
        Given
            ? *Given
            : parse(File, Request.Files, Visible, Q.Prelude,
                    Linked.importsOf(I), {Request.EnoughErrors, Request.Known});
    llvm::append_range(Reply.Diagnostics, Parsed.errors());
    Reply.Parsed = Parsed.context() || Parsed.hasEnoughErrors();
    if (!Reply.Parsed)
      return Reply;
    if (Parsed.hasEnoughErrors())
      break;
    if (Toks && Sink) {
      CrashScope Scope(*Sink);
      collectUnits(*Parsed.context(), *Toks, Parsed.locator(), Request.Passes,
                   *Sink, Request.Masks,
                   Request.Files.size() > 1 ? &Symbols : nullptr);
    }
  }
  for (const pma::Diagnostic &Error : Reply.Diagnostics)
    Reply.Errors.push_back(Error.Kind);
  llvm::sort(Reply.Errors);
  if (Toks && Sink) {
    Symbols.link(*Sink);
    // What crashes Clang is most likely the bug.
    for (Span Mask : Request.Masks)
      Sink->root(Toks->at(Mask.Begin));
    for (Span Bytes : Linked.hidden())
      Sink->root(Toks->at(Bytes.Begin));
    Reply.Units = std::move(*Sink).finish();
  }
  return Reply;
}

const ParsedFile *Server::printErrors(const SourceFile &File, Program &Text) {
  const std::string Prelude = emulateDialect(Text);
  const ParsedFile &Parsed = parse(File, File, Text, Prelude);
  for (const pma::Diagnostic &Error : Parsed.errors())
    llvm::outs() << File.Path << ":"
                 << (Error.Place == NoOffset
                         ? 0
                         : 1 + Text.text({0, Error.Place}).count('\n'))
                 << ": error: " << Error.Message << "\n";
  llvm::outs().flush();
  return Parsed.context() ? &Parsed : nullptr;
}

/// Together the ASTs that are kept take half as much as the largest did, so
/// that they do not raise the peak.
void Server::dropOldParses() {
  constexpr size_t MostKept = 4;
  std::erase_if(Recent, std::mem_fn(&ParsedFile::hasEnoughErrors));
  size_t Count = 0, Memory = 0;
  while (Count < std::min(MostKept, Recent.size()) &&
         (Memory += Recent[Count]->memory()) <= MostMemory / 2)
    ++Count;
  Recent.resize(Count);
}

/// The folder beside this program that has Clang's own headers.
static std::string resourceFolder() {
  static const std::string Self =
      llvm::sys::fs::getMainExecutable(nullptr, nullptr);
  return llvm::sys::path::parent_path(Self).str() + "/resources-" +
         std::to_string(LLVM_VERSION_MAJOR);
}

ParserSettings &Server::settingsFor(const SourceFile &File) {
  std::vector<std::string> Line{
      PMA_CLANG_PATH, "-resource-dir", resourceFolder(), "-fsyntax-only",
      "-ferror-limit=0", "-fno-spell-checking", "-fno-caret-diagnostics",
      "-fdollars-in-identifiers", "-Wno-dollar-in-identifier-extension",
      // Without line markers, Clang cannot tell that these are system
      // headers.
      "-Wno-invalid-constexpr"};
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

/// A text that has passed the screen is often asked about again, above all
/// for its units once it has passed the test.
const ParsedFile &Server::parse(const SourceFile &Main,
                                ArrayRef<SourceFile> Files, const Program &Text,
                                StringRef Prelude, ArrayRef<size_t> Imports,
                                ErrorQuota Quota) {
  dropOldParses();
  ParserSettings &Settings = settingsFor(Main);
  for (const std::unique_ptr<ParsedFile> &Old : Recent)
    if (Old->isOf(Settings, Text, Prelude))
      return *Old;
  Recent.push_front(std::make_unique<ParsedFile>(Settings, Files, Text, Prelude,
                                                 Imports, std::move(Quota)));
  MostMemory = std::max(MostMemory, Recent.front()->memory());
  return *Recent.front();
}
