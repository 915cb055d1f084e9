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
// `--outline` and `--capture` answer one question about the source of a
// project.
//
//===----------------------------------------------------------------------===//

#include "clang-plugin/capture/Capture.h"
#include "clang-plugin/resident/Crash.h"
#include "clang-plugin/resident/Preamble.h"
#include "clang-plugin/rules/Rules.h"
#include "runtime/lexical/NewSyntax.h"
#include <csignal>
#include <malloc.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

using namespace clang;
using namespace pma;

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
  if (Count == 2)
    return serveCapture(StringRef(Arguments[1]) == "--outline");
  if (Count > 1)
    return checkFiles({Arguments + 2, Arguments + Count},
                      StringRef(Arguments[1]) == "--rules" ? printBreaches
                                                           : printErrors);
  reportCrashes();
  Server S;
  std::optional<Query> Next = Query::receive(STDIN_FILENO);
  while (Next)
    if (preambleOf(*Next).empty()) {
      S.answer(*std::exchange(Next, std::nullopt));
      Next = Query::receive(STDIN_FILENO);
    } else {
      Next = answerFromPreamble(S, std::move(*Next));
    }
  return 0;
}
