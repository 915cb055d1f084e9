#include "clang-plugin/TestWriter.h"
#include "runtime/check/ShellPrinter.h"
#include "runtime/recipe/CompileCommand.h"
#include "runtime/recipe/Script.h"
#include "runtime/recipe/Signature.h"
#include "runtime/support/Errors.h"
#include "clang/Frontend/CompilerInvocation.h"
#include "llvm/Support/FileUtilities.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Program.h"

using namespace llvm;
using namespace pma;
namespace fs = sys::fs;

static Signature rehearse(const Words &Command) {
  SmallString<128> Log;
  if (fs::createTemporaryFile("pma", "log", Log))
    return {};
  FileRemover Remover(Log);
  std::string Script = testScript(quoteAll(Command));
  sys::ExecuteAndWait("/bin/sh", {"sh", "-c", Script}, std::nullopt,
                      {StringRef(), Log.str(), Log.str()});
  auto Output = MemoryBuffer::getFile(Log);
  return Output ? signatureOf((*Output)->getBuffer()) : Signature();
}

Error pma::writeTest(const clang::CompilerInvocation &Invocation,
                     StringRef Path) {
  Words Line{fs::getMainExecutable("clang", nullptr), "-cc1"};
  append_range(Line, Invocation.getCC1CommandLine());
  SmallString<128> Here;
  if (std::error_code Failed = fs::current_path(Here))
    return failure("cannot find the current folder", Failed);
  CompileCommand Command = CompileCommand::parse(Line, Here);
  if (Command.Sources.size() != 1)
    return failure("a test needs one source file, not the standard input");
  Command.Action = {"-o", "/dev/null"};
  // The copy must still find the headers beside the original.
  StringRef Source = Command.Sources.front();
  Command.Flags.push_back({"-iquote", sys::path::parent_path(Source).str()});
  Signature Pieces = rehearse(Command.words());
  Command.Sources = {("./" + sys::path::filename(Source)).str()};

  auto Crash = Check::that(Expect::Crashes, {Command.words()}, Pieces);
  if (Error Err = writeToOutput(Path, [&](raw_ostream &OS) {
        OS << printScript(Crash);
        return Error::success();
      }))
    return Err;
  return errorCodeToError(
      fs::setPermissions(Path, fs::perms(fs::all_all & ~fs::getUmask())));
}
