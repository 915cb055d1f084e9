#include "driver/input/Compilers.h"
#include "runtime/recipe/Launchers.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/BinaryFormat/Magic.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Process.h"
#include "llvm/Support/Program.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace pma;

static std::string resolve(StringRef Program) {
  SmallString<128> Real;
  ErrorOr<std::string> Path = sys::findProgramByName(unmasked(Program));
  return !Path || sys::fs::real_path(*Path, Real) ? Program.str()
                                                  : Real.str().str();
}

bool pma::isClang(StringRef Program) {
  return sys::path::filename(Program).contains("clang") ||
         sys::path::filename(resolve(Program)).contains("clang");
}

bool pma::isSameProgram(StringRef A, StringRef B) {
  return resolve(A) == resolve(B);
}

bool pma::isNativeProgram(StringRef Program) {
  file_magic Kind;
  return !identify_magic(resolve(Program), Kind) &&
         (Kind == file_magic::elf_executable ||
          Kind == file_magic::elf_shared_object);
}

bool pma::hasCompilersName(StringRef Program) {
  static const Regex Name(
      "(^|-)(x?gcc|x?g\\+\\+|cc|c\\+\\+|clang|clang\\+\\+)(-[0-9.]+)?$");
  return Name.match(sys::path::filename(Program));
}

bool pma::isBareCompiler(StringRef Program) {
  return hasCompilersName(Program) && isNativeProgram(Program);
}

bool pma::isGCCFrontEnd(StringRef Program) {
  return is_contained({"cc1", "cc1plus"}, sys::path::filename(Program));
}

std::optional<std::string> pma::toolBeside(StringRef Program, StringRef Name) {
  const std::string Real = resolve(Program);
  const StringRef Home = sys::path::parent_path(Real);
  ErrorOr<std::string> Found = sys::findProgramByName(Name, Home);
  return Found && !Home.empty() ? std::optional(*Found) : std::nullopt;
}

std::optional<std::string> pma::llvmTool(StringRef Name, StringRef Clang,
                                         unsigned Major) {
  std::optional<std::string> Beside = toolBeside(Clang, Name);
  // In /usr/bin, a tool without a number may be of any version.
  if (!Beside || sys::path::parent_path(*Beside) == "/usr/bin")
    if (ErrorOr<std::string> Numbered =
            sys::findProgramByName((Name + "-" + Twine(Major)).str()))
      return *Numbered;
  return Beside;
}

/// The distinct programs on PATH that have such a \p Name, from the newest
/// down.
static Words installedAs(const Regex &Name) {
  Words Found, Distinct;
  std::string Path = sys::Process::GetEnv("PATH").value_or("");
  for (StringRef Folder : split(Path, ':')) {
    std::error_code Failed;
    for (sys::fs::directory_iterator I(Folder, Failed), End;
         I != End && !Failed; I.increment(Failed))
      if (StringRef File = sys::path::filename(I->path());
          Name.match(File) && sys::fs::can_execute(I->path()) &&
          !isMask(I->path()))
        Found.push_back(File.str());
  }
  sort(Found,
       [](StringRef A, StringRef B) { return A.compare_numeric(B) > 0; });
  for (const std::string &Compiler : Found)
    if (none_of(Distinct, [&](StringRef Other) {
          return isSameProgram(Compiler, Other);
        }))
      Distinct.push_back(unmasked(Compiler));
  return Distinct;
}

Words pma::installedCompilers(bool ForCXX) {
  return installedAs(Regex(ForCXX ? "^(g|clang)\\+\\+(-[0-9.]+)?$"
                                  : "^(gcc|clang)(-[0-9.]+)?$"));
}

std::string pma::stemOfProgram(const CompileCommand &Command) {
  return sys::path::filename(Command.program()).rtrim("-.0123456789").str();
}

Words pma::peersOf(const CompileCommand &Command) {
  if (!Command.isTool())
    return installedCompilers(Command.isCXX());
  return installedAs(
      Regex("^" + Regex::escape(stemOfProgram(Command)) + "(-[0-9.]+)?$"));
}

CompileCommand pma::compilerFor(CompileCommand Command) {
  if (!Command.isTool())
    return Command;
  const Words Installed = installedCompilers(Command.isCXX());
  const auto Newest = find_if(Installed, isClang);
  const char *Name = Command.isCXX() ? "clang++" : "clang";
  Command.Compiler.back() =
      toolBeside(Command.program(), Name)
          .value_or(Newest == Installed.end() ? Name : *Newest);
  Command.ToolOptions.reset();
  return Command;
}
