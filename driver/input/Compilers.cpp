#include "driver/input/Compilers.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Process.h"
#include "llvm/Support/Program.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace pma;

static std::string resolve(StringRef Program) {
  SmallString<128> Real;
  ErrorOr<std::string> Path = sys::findProgramByName(Program);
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

Words pma::installedCompilers(bool ForCXX) {
  Regex Name(ForCXX ? "^(g|clang)\\+\\+(-[0-9.]+)?$"
                    : "^(gcc|clang)(-[0-9.]+)?$");
  Words Found, Distinct;
  std::string Path = sys::Process::GetEnv("PATH").value_or("");
  for (StringRef Folder : split(Path, ':')) {
    std::error_code Failed;
    for (sys::fs::directory_iterator I(Folder, Failed), End;
         I != End && !Failed; I.increment(Failed))
      if (StringRef File = sys::path::filename(I->path());
          Name.match(File) && sys::fs::can_execute(I->path()))
        Found.push_back(File.str());
  }
  sort(Found,
       [](StringRef A, StringRef B) { return A.compare_numeric(B) > 0; });
  for (const std::string &Compiler : Found)
    if (none_of(Distinct, [&](StringRef Other) {
          return Compiler == Other ||
                 (isSameProgram(Compiler, Other) &&
                  !StringRef(resolve(Other)).ends_with("ccache"));
        }))
      Distinct.push_back(Compiler);
  return Distinct;
}
