//===- ParserMain.cpp - pma-parser, Clang as a resident helper ------------===//
//
// Answers ParseRequests until its input ends. Staying alive saves the start of
// a process, which takes far longer than parsing a small file.
//
// `pma-parser --rules FLAGS... -- FILES...` is for test.sh. It prints where the
// files break our own rules, and fails only if they do not compile.
//
//===----------------------------------------------------------------------===//

#include "clang-plugin/Units.h"
#include "clang-plugin/resident/Crash.h"
#include "clang-plugin/resident/GNUBuiltins.h"
#include "clang-plugin/resident/Modules.h"
#include "clang-plugin/resident/ParsedFile.h"
#include "clang-plugin/rules/Rules.h"
#include "compat/Frontend.h"
#include "runtime/support/Clock.h"
#include <csignal>
#include <deque>
#include <malloc.h>
#include <map>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

using namespace clang;
using namespace pma;

namespace {

class Server {
public:
  ParseReply answer(ParseRequest Request) {
    Program Text;
    for (const std::string &File : std::exchange(Request.Contents, {}))
      Text.addFile(File);
    Program Visible = Text;
    for (Span Mask : Request.Masks)
      Visible.overwrite(Mask, "");
    StringRef Prelude = emulateGNUBuiltins(Visible);
    Modules Linked(Visible);
    std::optional<Tokens> Toks;
    std::optional<UnitSink> Sink;
    if (Request.Passes.any())
      Sink.emplace(Toks.emplace(Text));

    ParseReply Reply;
    ExternalSymbols Symbols;
    for (auto [I, File] : llvm::enumerate(Request.Files)) {
      if (File.Flags.empty() || Linked.isImported(I))
        continue;
      const ParsedFile &Parsed =
          parse(File, Request.Files, Visible, Prelude, Linked.importsOf(I),
                {Request.EnoughErrors, Request.Known});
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

  /// Returns whether \p File compiles.
  bool printBreaches(const SourceFile &File) {
    auto Contents = llvm::MemoryBuffer::getFile(File.Path);
    if (!Contents)
      return false;
    Program Text((*Contents)->getBuffer());
    StringRef Prelude = emulateGNUBuiltins(Text);
    const ParsedFile &Parsed = parse(File, File, Text, Prelude);
    for (const pma::Diagnostic &Error : Parsed.errors())
      llvm::outs() << File.Path << ": error: " << Error.Message << "\n";
    if (!Parsed.context() || !Parsed.errors().empty())
      return false;
    Tokens Toks(Text);
    Index Ix(*Parsed.context(), Toks, Parsed.locator(), /*Detailed=*/true);
    for (const auto &[Place, Broken] : findBreaches(Ix))
      llvm::outs() << Place.printToString(Ix.Ctx.getSourceManager()) << ": "
                   << Broken.Forbids << " " << Broken.Tag << "\n";
    return true;
  }

  /// Together the ASTs that are kept take half as much as the largest did, so
  /// that they do not raise the peak.
  void dropOldParses() {
    constexpr size_t MostKept = 4;
    std::erase_if(Recent, std::mem_fn(&ParsedFile::hasEnoughErrors));
    size_t Count = 0, Memory = 0;
    while (Count < std::min(MostKept, Recent.size()) &&
           (Memory += Recent[Count]->memory()) <= MostMemory / 2)
      ++Count;
    Recent.resize(Count);
  }

private:
  /// Running the driver is slow, so its answers are kept.
  ParserSettings &settingsFor(const SourceFile &File) {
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

  /// A text that has passed the screen is often asked about again, above all
  /// for its units once it has passed the test.
  const ParsedFile &parse(const SourceFile &Main, ArrayRef<SourceFile> Files,
                          const Program &Text, StringRef Prelude,
                          ArrayRef<size_t> Imports = {},
                          ErrorQuota Quota = {}) {
    dropOldParses();
    ParserSettings &Settings = settingsFor(Main);
    for (const std::unique_ptr<ParsedFile> &Old : Recent)
      if (Old->isOf(Settings, Text))
        return *Old;
    Recent.push_front(std::make_unique<ParsedFile>(
        Settings, Files, Text, Prelude, Imports, std::move(Quota)));
    MostMemory = std::max(MostMemory, Recent.front()->memory());
    return *Recent.front();
  }

  std::map<std::vector<std::string>, ParserSettings> KnownSettings;
  /// The latest first.
  std::deque<std::unique_ptr<ParsedFile>> Recent;
  size_t MostMemory = 0;
};

} // namespace

static int checkRules(ArrayRef<char *> Arguments) {
  const auto *Dashes = llvm::find(Arguments, StringRef("--"));
  std::vector<std::string> Flags(Arguments.begin(), Dashes);
  ArrayRef<char *> Files =
      Arguments.drop_front(std::min(Flags.size() + 1, Arguments.size()));
  Server S;
  return Files.empty() || !llvm::all_of(Files, [&](const char *Path) {
           return S.printBreaches({Path, Flags});
         });
}

int main(int Count, char **Arguments) {
  if (Count > 1 && StringRef(Arguments[1]) == "--rules")
    return checkRules({Arguments + 2, Arguments + Count});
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
    ParseReply Reply = S.answer(std::exchange(Request, {}));
    alarm(0);
    S.dropOldParses();
    Reply.PeakMemory = peakMemory();
    if (!sendMessage(STDOUT_FILENO, Reply))
      break;
  }
  return 0;
}
