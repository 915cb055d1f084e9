//===- ParserMain.cpp - pma-parser, Clang as a resident helper ------------===//
//
// Answers ParseRequests until its input ends. Staying alive saves the start of
// a process, which takes far longer than parsing a small file.
//
// Two other forms serve as checks, also in test.sh:
//
//   pma-parser --rules FLAGS... -- FILES...
//     prints where the files break our own rules, and fails only if they do not
//     compile;
//   pma-parser --errors FLAGS... -- FILES...
//     prints their errors, and succeeds even if Clang crashes on them.
//
//===----------------------------------------------------------------------===//

#include "clang-plugin/Units.h"
#include "clang-plugin/resident/Crash.h"
#include "clang-plugin/resident/Modules.h"
#include "clang-plugin/resident/ParsedFile.h"
#include "clang-plugin/resident/dialect/Dialect.h"
#include "clang-plugin/rules/Rules.h"
#include "compat/Frontend.h"
#include "runtime/lexical/NewSyntax.h"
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
    const std::string Prelude = emulateDialect(Visible);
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

  /// Respells \p Text. Returns null if Clang gives up.
  const ParsedFile *printErrors(const SourceFile &File, Program &Text) {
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
    std::vector<std::string> Line{
        PMA_CLANG_PATH, "-fsyntax-only", "-ferror-limit=0",
        "-fno-spell-checking", "-fno-caret-diagnostics",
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
  const ParsedFile &parse(const SourceFile &Main, ArrayRef<SourceFile> Files,
                          const Program &Text, StringRef Prelude,
                          ArrayRef<size_t> Imports = {},
                          ErrorQuota Quota = {}) {
    dropOldParses();
    ParserSettings &Settings = settingsFor(Main);
    for (const std::unique_ptr<ParsedFile> &Old : Recent)
      if (Old->isOf(Settings, Text, Prelude))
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

/// Returns whether \p File compiles.
static bool printBreaches(const SourceFile &File, Program Text) {
  Server S;
  const ParsedFile *Parsed = S.printErrors(File, Text);
  if (!Parsed || !Parsed->errors().empty())
    return false;
  Tokens Toks(Text);
  Index Ix(*Parsed->context(), Toks, Parsed->locator(), /*Detailed=*/true);
  for (const auto &[Place, Broken] : findBreaches(Ix))
    llvm::outs() << Place.printToString(Ix.Ctx.getSourceManager()) << ": "
                 << Broken.Forbids << " " << Broken.Tag << "\n";
  return true;
}

/// Returns whether Clang takes the flags.
static bool printErrors(const SourceFile &File, Program Text) {
  // The tokens tell this much even of a file that crashes Clang.
  if (!isWhole(Tokens(Text)))
    llvm::errs() << File.Path << ":0: error: a bracket or statement is open\n";
  reportCrashes();
  alarm(secondsToParse(Text.bytes()));
  return Server().printErrors(File, Text);
}

/// \p Arguments are flags, `--` and files.
static int checkFiles(ArrayRef<char *> Arguments,
                      bool (*Check)(const SourceFile &, Program)) {
  const auto *Dashes = llvm::find(Arguments, StringRef("--"));
  std::vector<std::string> Flags(Arguments.begin(), Dashes);
  ArrayRef<char *> Files =
      Arguments.drop_front(std::min(Flags.size() + 1, Arguments.size()));
  return Files.empty() || !llvm::all_of(Files, [&](const char *Path) {
           auto Contents = llvm::MemoryBuffer::getFile(Path);
           return Contents &&
                  Check({Path, Flags}, Program((*Contents)->getBuffer()));
         });
}

int main(int Count, char **Arguments) {
  constexpr rlim_t MaxMemory = rlim_t(6) << 30;
  constexpr int KeptMemory = 32 << 20;
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  const rlimit Memory{MaxMemory, MaxMemory}, NoCore{0, 0};
  setrlimit(RLIMIT_DATA, &Memory);
  setrlimit(RLIMIT_CORE, &NoCore);
  // Handing memory back after each small parse costs more than the parse.
  mallopt(M_TRIM_THRESHOLD, KeptMemory);
  mallopt(M_MMAP_THRESHOLD, KeptMemory);
  if (Count > 1)
    return checkFiles({Arguments + 2, Arguments + Count},
                      StringRef(Arguments[1]) == "--rules" ? printBreaches
                                                           : printErrors);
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
