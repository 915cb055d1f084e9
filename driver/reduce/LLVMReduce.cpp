//===- LLVMReduce.cpp - Lets llvm-reduce go first on LLVM IR --------------===//
//
// Its test is a line of shell that sends us the path of the candidate, and
// exits with the status that we send back.
//
//===----------------------------------------------------------------------===//

#include "driver/reduce/LLVMReduce.h"
#include "driver/input/Compilers.h"
#include "driver/support/Files.h"
#include "runtime/lexical/Lexical.h"
#include "runtime/search/core/Tester.h"
#include "runtime/support/Errors.h"
#include "runtime/support/Process.h"
#include "runtime/text/Language.h"
#include "llvm/ADT/ScopeExit.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Config/llvm-config.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Program.h"
#include "llvm/Support/Regex.h"
#include <sys/socket.h>
#include <unistd.h>

using namespace llvm;
using namespace pma;
namespace fs = sys::fs;

/// The tools of one release of LLVM may not read what another writes.
static std::optional<std::string> findProgram(StringRef TestText) {
  static const Regex Tool("(^|/)(opt|llc|lli|clang|llvm-[a-z]+)(-[0-9]+)?$");
  SmallVector<StringRef> Words;
  SplitString(TestText, Words, " \t\n\"'`;|&<>()=");
  for (StringRef Word : Words)
    if (std::optional<std::string> Found =
            Tool.match(Word) ? toolBeside(Word, "llvm-reduce") : std::nullopt)
      return Found;
  for (const std::string &Name :
       {std::string("llvm-reduce"),
        "llvm-reduce-" + std::to_string(LLVM_VERSION_MAJOR)})
    if (ErrorOr<std::string> Found = sys::findProgramByName(Name))
      return *Found;
  return std::nullopt;
}

/// Nothing, once llvm-reduce has ended or \p S has stopped.
static std::optional<std::string> nextCandidate(Session &S, int Channel) {
  std::string Path;
  while (S.goesOn()) {
    if (!waitForInput(Channel, 0.1))
      continue;
    char C = 0;
    if (read(Channel, &C, 1) != 1)
      break;
    if (C == '\n')
      return expectedToOptional(readFile(Path));
    Path += C;
  }
  return std::nullopt;
}

/// Tests \p Text in the place of the file \p Index, and keeps it if it is
/// better.
static bool judge(Session &S, size_t Index, std::string Text) {
  Edit Whole{S.best()->files()[Index], std::move(Text)};
  Trial T{std::make_shared<Program>(splice(*S.best(), {&Whole})),
          Pass::LLVMReduce, /*Units=*/1};
  if (!S.tests().passes(T))
    return false;
  if (Tokens Toks(*T.Text); isSmaller(Toks, Tokens(*S.best())))
    S.keep(T, Toks);
  return true;
}

/// Runs its arguments in the folder $0, with our channel as descriptor 3. It
/// removes the folder even if we are killed.
constexpr StringRef Launcher = R"(
cd "$0" && exec 3<&0 || exit
trap 'kill -KILL $!' TERM
TMPDIR=$0 "$@" >/dev/null &
wait; wait
rm -rf "$0"
)";

static Error reduceFile(Session &S, const std::string &Executable,
                        size_t Index) {
  SmallString<128> Folder;
  if (std::error_code Failed = fs::createUniqueDirectory("pma-llvm", Folder))
    return failure("cannot make a folder for llvm-reduce", Failed);
  auto Remove =
      make_scope_exit([&] { std::ignore = fs::remove_directories(Folder); });
  if (Error Err = writeFile((Folder + "/in.ll").str(), S.best()->file(Index)))
    return Err;
  Expected<std::unique_ptr<Helper>> Child = Helper::start(
      {helperPath("pma-worker"), "--tie", "/bin/sh", "-c", Launcher.str(),
       Folder.str().str(), Executable, "--test=/bin/sh", "--test-arg=-c",
       R"(--test-arg=echo "$0" >&3 && read -r code <&3 && exit "$code")",
       "in.ll", "--output=out.ll"});
  if (!Child)
    return Child.takeError();
  int Channel = (*Child)->channel();
  std::shared_ptr<const Program> Before = S.best();
  while (std::optional<std::string> Text = nextCandidate(S, Channel))
    send(Channel, judge(S, Index, std::move(*Text)) ? "0\n" : "1\n", 2,
         MSG_NOSIGNAL);
  (*Child)->terminate();
  return S.best() != Before || !S.goesOn()
             ? Error::success()
             : failure("'" + Executable + "' could not reduce the file");
}

void pma::runLLVMReduce(Session &S, StringRef TestText,
                        function_ref<void(const Twine &)> Notice) {
  for (size_t I = 0; I < S.best()->files().size() && S.goesOn(); ++I) {
    if (&S.best()->language(I) != &Language::LLVMIR)
      continue;
    // llvm-reduce knows nothing of the code that the user wants kept.
    if (any_of(protectedBytes(Tokens(*S.best()), S.Options.Preserved),
               [&](Span Kept) { return S.best()->files()[I].contains(Kept); }))
      continue;
    std::optional<std::string> Executable = findProgram(TestText);
    if (Error Err = Executable ? reduceFile(S, *Executable, I)
                               : failure("llvm-reduce is not installed"))
      Notice(toString(std::move(Err)) + "; using lexical units");
  }
}
